package unblink;

/** The roles of the tables that the plugin shows, as the core names them. */
final class Role {
  static final String DETAILS = "details";
  static final String LOCALIZATIONS = "localizations";
  static final String MOLECULES = "molecules";
  static final String REGION = "region";
  static final String DENSITY = "density";
  static final String CELLS = "cells";
  static final String MEMBERSHIP = "membership";
  static final String CLUSTERS = "clusters";
  static final String MODELS = "models";
  static final String SHORTCUTS = "shortcuts";
  static final String PRODUCT = "product";

  private Role() {}
}
