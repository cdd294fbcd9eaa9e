package unblink;

import java.util.List;

/** A value and its 95% interval. */
public final class Estimate {
  private final Object[] wire;

  Estimate(Object[] wire) {
    this.wire = wire;
  }

  /** NaN if the data cannot give it; a warning then says why. */
  public double getValue() {
    return numberAt(2);
  }

  /** NaN if the value was given or chosen. */
  public double getLow() {
    return numberAt(3);
  }

  /** NaN if the value was given or chosen. */
  public double getHigh() {
    return numberAt(4);
  }

  /** Empty for a count or a share. */
  public String getUnit() {
    return Wire.text(wire[5]);
  }

  /** What it is about: "molecules", "blinking", "clusters" and so on. */
  public String getGroup() {
    return Wire.text(wire[6]);
  }

  /** "positive", "share" or "signed". */
  public String getScale() {
    return Wire.text(wire[7]);
  }

  /** "fitted", "measured", "chosen", "given", "pooled" or "simulated". */
  public String getOrigin() {
    return Wire.text(wire[8]);
  }

  /** False if it has no value, or a diagnostic says that it must not be used. */
  public boolean isUsable() {
    return Wire.flag(wire[9]);
  }

  @Override
  public String toString() {
    List<String> parts = forReading();
    return parts.get(1).isEmpty() ? parts.get(0) : parts.get(0) + " (" + parts.get(1) + ")";
  }

  String label() {
    return Wire.text(wire[1]);
  }

  /** The value with its unit, and the interval, rounded. */
  List<String> forReading() {
    return Wire.list(Core.forReading(wire), Wire::text);
  }

  private double numberAt(int field) {
    return wire[field] == null ? Double.NaN : Wire.number(wire[field]);
  }
}
