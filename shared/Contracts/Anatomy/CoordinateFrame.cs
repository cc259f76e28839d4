namespace SozMap.Contracts.Anatomy;

/// <summary>Which way x, y and z grow.</summary>
public enum AxisOrder
{
    /// <summary>Nothing says. Such a table is read as RAS, and the report says so.</summary>
    Unstated,

    /// <summary>To the right, forwards and upwards.</summary>
    Ras,

    /// <summary>To the left, backwards and upwards, as in DICOM and in 3D Slicer's files.</summary>
    Lps,
}

/// <summary>What a position's three numbers mean.</summary>
/// <param name="Axes">Their directions.</param>
/// <param name="Name">BIDS's name of the space, which fixes the origin; null when nothing names it.</param>
public sealed record CoordinateFrame(AxisOrder Axes, string? Name)
{
    public static CoordinateFrame Unstated { get; } = new(AxisOrder.Unstated, null);

    public static CoordinateFrame ScannerRas { get; } = new(AxisOrder.Ras, "ScanRAS");

    public static CoordinateFrame ScannerLps { get; } = new(AxisOrder.Lps, "ScanRAS");

    /// <summary>FreeSurfer's, whose origin is the middle of the conformed T1.</summary>
    public static CoordinateFrame SurfaceRas { get; } = new(AxisOrder.Ras, "fsnative");

    /// <summary>It names a space, such as ACPC or a template's, that only some images share.</summary>
    public bool IsForeign => Name is not (null or "ScanRAS" or "Other") && this != SurfaceRas;

    /// <summary>
    /// The frame of stored contacts, which always have RAS axes, from the name that is stored with them.
    /// </summary>
    public static CoordinateFrame OfStored(string? name) => name is null ? Unstated : new(AxisOrder.Ras, name);

    public override string ToString() =>
        this == SurfaceRas ? "FreeSurfer's surface RAS"
        : Axes == AxisOrder.Lps ? "LPS"
        : IsForeign ? Wording.Short(Name!)
        : "scanner RAS";
}
