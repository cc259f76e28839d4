namespace SozMap.Contracts.Anatomy;

/// <summary>
/// A position as a file gives it, in millimetres. Its numbers can be had only by naming the frame that is wanted.
/// </summary>
public readonly struct FramedPoint(CoordinateFrame frame, Point3 written)
{
    /// <summary>
    /// With RAS axes, from the origin of its own frame: enough to draw it beside others of that frame.
    /// </summary>
    public Point3 InOwnRas() => frame.Axes == AxisOrder.Lps ? new(0 - written.X, 0 - written.Y, written.Z) : written;

    /// <summary>Where it lies in the patient's images.</summary>
    public Point3 InScannerRas(IHead head) =>
        frame == CoordinateFrame.SurfaceRas ? head.SurfaceToScanner(written) : InOwnRas();

    /// <summary>The same numbers, had they been meant in another frame.</summary>
    public FramedPoint ReadAs(CoordinateFrame other) => new(other, written);
}

/// <summary>What a patient's images say about positions.</summary>
public interface IHead
{
    /// <summary>The x between the hemispheres, in scanner RAS.</summary>
    double MidlineMm { get; }

    /// <exception cref="InputException">The images do not fix FreeSurfer's surface RAS.</exception>
    Point3 SurfaceToScanner(Point3 surface);
}
