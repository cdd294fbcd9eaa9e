"""One typed function for each analysis. Do not edit: `make format` writes this."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, TypeAlias

from unblink._catalogue import call, documented
from unblink._progress import Progress
from unblink._result import Result

if TYPE_CHECKING:
    from unblink._catalogue import RegionLike
    from unblink._table import TableLike

Activation: TypeAlias = Literal["auto", "exponential", "steady"]
AngleUnit: TypeAlias = Literal["auto", "degrees", "radians"]
ColumnLayout: TypeAlias = Literal["random", "spaced"]
Contrast: TypeAlias = Literal["pairs-and-j", "g", "k", "a", "likelihood", "g-root"]
Correction: TypeAlias = Literal["translation", "isotropic", "border"]
Envelope: TypeAlias = Literal["erl", "rank"]
Label: TypeAlias = Literal["auto", "palm", "dstorm", "paint"]
Layout: TypeAlias = Literal[
    "random",
    "clusters",
    "fibers",
    "iterated",
    "double-thomas",
    "thomas-exponential",
    "thomas",
    "matern",
    "cauchy",
    "variance-gamma",
    "gaussian-sum",
    "nested",
    "ising",
    "power-law",
    "determinantal",
    "two-populations",
    "spaced-clusters",
]
Model: TypeAlias = Literal[
    "double-thomas",
    "thomas-exponential",
    "thomas",
    "matern",
    "cauchy",
    "variance-gamma",
    "gaussian-sum",
    "nested",
    "ising",
    "power-law",
    "determinantal",
    "two-populations",
    "spaced-clusters",
]
NearShape: TypeAlias = Literal["cylinder", "ball", "cylinder-without-cones"]
OrientationModel: TypeAlias = Literal[
    "independent", "poisson", "separable", "log-gaussian", "shot-noise"
]
OrientationType: TypeAlias = Literal["auto", "axes", "directions"]
PartnerLabel: TypeAlias = Literal["same", "auto", "palm", "dstorm", "paint"]
Points: TypeAlias = Literal["molecules", "localizations"]
PositionUnit: TypeAlias = Literal["auto", "nm", "um", "px"]
Rows: TypeAlias = Literal["auto", "positions", "molecules"]
Scattering: TypeAlias = Literal["poisson", "determinantal", "permanental"]
TiltFrom: TypeAlias = Literal["auto", "z-axis", "plane"]
UncertaintyUnit: TypeAlias = Literal["auto", "nm", "um", "px"]


@documented
def analyze(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    model: Model = "double-thomas",
    bootstrap: int = 200,
    cluster_density: float | None = None,
    molecules_per_cluster: float | None = None,
    count_variation: float | None = None,
    cluster_size: float | None = None,
    clustered_fraction: float | None = None,
    appearances: float | None = None,
    smoothness: float | None = None,
    halo_size: float | None = None,
    halo_fraction: float | None = None,
    domain_size: float | None = None,
    clusters_per_domain: float | None = None,
    exponent: float | None = None,
    large_cluster_size: float | None = None,
    large_cluster_molecules: float | None = None,
    large_cluster_fraction: float | None = None,
    contrast: Contrast = "pairs-and-j",
    density_scale: float | None = None,
    no_prior: bool = False,
    dbscan_radius: float | None = None,
    dbscan_min_molecules: int | None = None,
    simulations: int | None = None,
    functions: str | Sequence[str] = "L",
    skip_comparison: bool = False,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Everything: blinking, molecules, clustering and a report.

    Returns all that correct, test-csr, clusters and compare do, with one verdict and a methods
    paragraph. Writing the result adds report.html.
    """
    return call("analyze", locals())


@documented
def correct(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Turn localizations into molecules, with their blinking.

    Returns all that kinetics does, and two tables: "molecules", and "localizations", which is the
    input with each row's molecule.
    """
    return call("correct", locals())


@documented
def kinetics(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    quick: bool = False,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Measure the blinking, the molecule count and the background.

    Returns estimates with 95% intervals, and curves by which to judge them.
    """
    return call("kinetics", locals())


@documented
def calibrate(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Learn a label from sparse single molecules, as a control.

    Returns what kinetics does, the curves of the blinks and of the lit and dark times, and the
    table "label". Writing the result adds label.json, which other analyses take as their control.
    """
    return call("calibrate", locals())


@documented
def test_csr(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    simulations: int = 999,
    functions: str | Sequence[str] = "L",
    points: Points = "molecules",
    density_scale: float | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Test for clustering beyond blinking.

    Returns the estimate "p_value", and each curve with its 95% global envelope.
    """
    return call("test-csr", locals())


test_csr.__test__ = False  # type: ignore[attr-defined]  # Keeps pytest from it.


@documented
def clusters(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    model: Model = "double-thomas",
    bootstrap: int = 200,
    cluster_density: float | None = None,
    molecules_per_cluster: float | None = None,
    count_variation: float | None = None,
    cluster_size: float | None = None,
    clustered_fraction: float | None = None,
    appearances: float | None = None,
    smoothness: float | None = None,
    halo_size: float | None = None,
    halo_fraction: float | None = None,
    domain_size: float | None = None,
    clusters_per_domain: float | None = None,
    exponent: float | None = None,
    large_cluster_size: float | None = None,
    large_cluster_molecules: float | None = None,
    large_cluster_fraction: float | None = None,
    contrast: Contrast = "pairs-and-j",
    density_scale: float | None = None,
    no_prior: bool = False,
    dbscan_radius: float | None = None,
    dbscan_min_molecules: int | None = None,
    simulations: int = 0,
    functions: str | Sequence[str] = "g,J",
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Fit a cluster model: diameter, molecules per cluster and density.

    Blinking is corrected first if the table has frames. If no clustering shows, the cluster
    estimates have no value. For molecules, the tables "membership" and "clusters" say which is in
    which cluster.
    """
    return call("clusters", locals())


@documented
def compare(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    models: str | Sequence[str] = "thomas,matern,thomas-exponential,cauchy,gaussian-sum,nested",
    simulations: int = 99,
    smoothness: float | None = None,
    density_scale: float | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Compare cluster models, and the shortcuts of other papers.

    Returns the tables "models" and "shortcuts", unless no model beats random molecules. The verdict
    says which models the data allow.
    """
    return call("compare", locals())


@documented
def summary(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    functions: str | Sequence[str] = "L,g",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    max_r: float | None = None,
    whole_field: bool = False,
    correction: Correction = "translation",
    bandwidth: float | None = None,
    time_lag: float | None = None,
    discount: float = 0.5,
    density_scale: float | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Estimate K, L, g, F, G, J, A or the mark correlation.

    Returns a curve for each, of the rows as they are. That of G is named "G_nearest".
    """
    return call("summary", locals())


@documented
def undrift(
    table: TableLike | Result,
    *,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    threads: int | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Correct the drift, from beads or from the sample itself.

    Returns the curve "drift", and the table "localizations": every row with ThunderSTORM's column
    names, at its corrected position. If the table cannot tell the drift, the verdict says so, and
    no row is moved.
    """
    return call("undrift", locals())


@documented
def simulate(
    table: TableLike | Result | None = None,
    *,
    layout: Layout = "clusters",
    molecules: int = 500,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    clustered_fraction: float = 0.8,
    molecules_per_cluster: float = 20,
    cluster_size: float = 50,
    count_variation: float | None = None,
    smoothness: float | None = None,
    halo_size: float | None = None,
    halo_fraction: float | None = None,
    domain_size: float | None = None,
    clusters_per_domain: float | None = None,
    exponent: float | None = None,
    large_cluster_size: float | None = None,
    large_cluster_molecules: float | None = None,
    large_cluster_fraction: float | None = None,
    fibers: int = 8,
    generations: int | None = None,
    offspring: float | Sequence[float] = (0.8,),
    offspring_spread: float | Sequence[float] = (50,),
    offspring_variation: float = 0,
    survival: float | Sequence[float] = (1,),
    retention: float | Sequence[float] = (0,),
    newcomers: float | Sequence[float] = (0.2,),
    scattering: Scattering = "poisson",
    scattering_range: float = 100,
    pixel_size: float | None = None,
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    cluster_size_z: float | None = None,
    axial_error_ratio: float = 2.5,
    appearances: float | None = None,
    label: Label = "auto",
    frame_rate: float = 25,
    last_frame: int | None = None,
    activation: Activation = "auto",
    activation_rate: float = 0.004,
    bleach_rate: float = 3,
    dark_rates: float | Sequence[float] = (6,),
    return_rates: float | Sequence[float] = (1,),
    miss_probability: float = 0,
    precision: float = 17,
    precision_scale: float = 1,
    noise_fraction: float = 0,
    bleach_variation: float | None = None,
    shared_error: float | None = None,
    sticking: float | None = None,
    laser_ramp: float = 1,
    laser_period: int | None = None,
    seed: int = 0,
    progress: Progress = False,
) -> Result:
    """Make a localization table whose truth is known.

    Returns three tables: "table", as ThunderSTORM would export it; "truth", with each row's
    molecule; and "proteins". The estimates are the true values.
    """
    return call("simulate", locals())


@documented
def convert(
    table: TableLike | Result,
    *,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    numbers_only: bool = False,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Rewrite a table as ThunderSTORM CSV, in nm.

    Returns one table, "table", with ThunderSTORM's column names.
    """
    return call("convert", locals())


@documented
def info(
    table: TableLike | Result,
    *,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Say how a table is understood: format, columns, units and channels.

    The verdict says that. The estimates are the table's row count and ranges.
    """
    return call("info", locals())


@documented
def test_columns(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 3,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    axis: float | Sequence[float] | None = None,
    assume_columns: bool = False,
    column_fraction: float | None = None,
    simulations: int | None = None,
    skip_comparison: bool = False,
    density_scale: float | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Are there columns? Test for them in 3D, and count and measure them.

    Returns the estimate "column_p_value" and the map "cylindrical_K". If there are columns, it adds
    their number, diameter and molecules, and the table "column_models". Writing the result adds
    report.html.
    """
    return call("test-columns", locals())


test_columns.__test__ = False  # type: ignore[attr-defined]  # Keeps pytest from it.


@documented
def simulate_columns(
    table: TableLike | Result | None = None,
    *,
    window: Sequence[float] = (
        0,
        0,
        4000,
        4000,
    ),
    z_range: float | Sequence[float] = (
        -400,
        400,
    ),
    axis: float | Sequence[float] = (
        0,
        0,
        1,
    ),
    column_layout: ColumnLayout = "random",
    column_density: float = 5e-06,
    column_size: float = 15,
    molecules_per_column: float = 20,
    column_fraction: float = 1,
    hard_core: float = 0,
    near_shape: NearShape = "cylinder",
    near_factor: float = 1,
    near_radius: float = 40,
    near_reach: float = 20,
    far_factor: float = 1,
    far_radius: float = 20,
    far_reach: float = 60,
    precision: float | None = None,
    axial_error_ratio: float = 2.5,
    seed: int = 0,
    progress: Progress = False,
) -> Result:
    """Make a table of molecules that stand in columns.

    Returns the table "table", with one row for each molecule. The estimates are the true values.
    """
    return call("simulate-columns", locals())


@documented
def test_alignment(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    density_scale: float | None = None,
    orientation_type: OrientationType = "auto",
    azimuth_column: str | int | None = None,
    tilt_column: str | int | None = None,
    vector_columns: str | int | None = None,
    angle_unit: AngleUnit = "auto",
    tilt_from: TiltFrom = "auto",
    skip_null_vectors: bool = False,
    max_angle: float | None = None,
    orientation_model: OrientationModel = "independent",
    simulations: int = 499,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Test whether neighbours point the same way, how strongly and how far.

    Blinking is corrected first if the table has frames. Returns "alignment_p_value",
    "alignment_strength", "alignment_range", and each molecule's orientation in the table
    "orientations". Writing the result adds report.html.
    """
    return call("test-alignment", locals())


test_alignment.__test__ = False  # type: ignore[attr-defined]  # Keeps pytest from it.


@documented
def simulate_orientations(
    table: TableLike | Result | None = None,
    *,
    orientation_model: OrientationModel = "shot-noise",
    molecules: int = 2000,
    dimensions: int = 2,
    window: Sequence[float] = (
        0,
        0,
        4000,
        4000,
    ),
    z_range: float | Sequence[float] | None = None,
    orientation_type: OrientationType = "auto",
    on_sphere: bool = False,
    domain_size: float = 50,
    angle_spread: float = 20,
    molecules_per_domain: float = 20,
    domain_variation: float = 0,
    space_deviation: float = 0.5,
    space_range: float = 200,
    angle_deviation: float = 0.5,
    angle_range: float = 30,
    joint_deviation: float = 1,
    concentration: float = 0,
    mean_azimuth: float = 0,
    mean_elevation: float = 0,
    ovalness: float = 0,
    girdle_share: float = 0,
    girdle_concentration: float = 8,
    seed: int = 0,
    progress: Progress = False,
) -> Result:
    """Make a table of molecules with orientations whose truth is known.

    Returns "table", with each molecule's place and unit vector. The estimates are the true values.
    """
    return call("simulate-orientations", locals())


@documented
def colocalize(
    table: TableLike | Result,
    *,
    frame_rate: float | None = None,
    channel: str | int | None = None,
    pixel_size: float | None = None,
    filter: str | int | None = None,
    undrift: bool = False,
    window: Sequence[float] | None = None,
    roi: RegionLike | None = None,
    roi_pixel_size: float | None = None,
    first_frame: int | None = None,
    last_frame: int | None = None,
    background_window: Sequence[float] | None = None,
    background_roi: RegionLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    label: Label = "auto",
    control: str | PathLike[str] | None = None,
    detection_efficiency: float | None = None,
    noise_fraction: float | None = None,
    dark_states: int | None = None,
    miss_probability: float | None = None,
    precision_scale: float | None = None,
    precision: float | None = None,
    activation: Activation = "auto",
    bleach_rate: float | None = None,
    dark_rates: float | Sequence[float] | None = None,
    return_rates: float | Sequence[float] | None = None,
    rows: Rows = "auto",
    dimensions: int = 2,
    z_range: float | Sequence[float] | None = None,
    whole_field: bool = False,
    max_r: float | None = None,
    strength_radius: float = 100,
    envelope: Envelope = "erl",
    partner_channel: str | int | None = None,
    partner: TableLike | None = None,
    partner_label: PartnerLabel = "same",
    partner_control: str | PathLike[str] | None = None,
    partner_frame_rate: float | None = None,
    partner_detection_efficiency: float | None = None,
    largest_offset: float | None = None,
    simulations: int | None = None,
    x_column: str | int | None = None,
    y_column: str | int | None = None,
    z_column: str | int | None = None,
    frame_column: str | int | None = None,
    uncertainty_column: str | int | None = None,
    channel_column: str | int | None = None,
    position_unit: PositionUnit = "auto",
    uncertainty_unit: UncertaintyUnit = "auto",
    progress: Progress = False,
) -> Result:
    """Do two colours go together? Test that, and measure their pairs and shared clusters.

    Returns the estimates "p_value", "paired_fraction" and "channel_offset". The tables "molecules",
    "localizations" and "clusters" hold both colours, in register. Writing the result adds
    report.html.
    """
    return call("colocalize", locals())


@documented
def simulate_colours(
    table: TableLike | Result | None = None,
    *,
    window: Sequence[float] = (
        0,
        0,
        4000,
        4000,
    ),
    molecules: int = 1000,
    partner_molecules: int = 1000,
    paired_fraction: float = 0.3,
    pair_distance: float = 10,
    clustered_fraction: float = 0,
    shared_cluster_fraction: float = 0,
    molecules_per_cluster: float = 10,
    cluster_size: float = 40,
    label: Label = "auto",
    partner_label: PartnerLabel = "same",
    channel_shift: float | Sequence[float] = (
        0,
        0,
    ),
    bleed_through: float = 0,
    beads: int = 0,
    z_range: float | Sequence[float] | None = None,
    seed: int = 0,
    progress: Progress = False,
) -> Result:
    """Make a table of two colours whose pairs and shared clusters are known.

    Returns three tables: "table", with the channels 1 and 2; "truth", with each row's molecule; and
    "proteins". The estimates are the true values.
    """
    return call("simulate-colours", locals())
