using SozMap.Contracts.Anatomy;

namespace SozMap.Localization.Methods.Pictures;

/// <summary>The pixels of a plane in the world.</summary>
internal sealed record Canvas(PicturePlane Plane, double PixelMm)
{
    public int Width { get; } = Math.Max(1, (int)Math.Round(Plane.WidthMm / PixelMm));

    public int Height { get; } = Math.Max(1, (int)Math.Round(Plane.HeightMm / PixelMm));

    /// <summary>In 64 greys, which the eye hardly tells from 256 and which pack far smaller.</summary>
    public static byte Grey(double value, double black, double white) =>
        (byte)((int)(255 * Math.Clamp((value - black) / (white - black), 0, 1)) | 3);

    public T[] Paint<T>(Func<Point3, T> colourAt)
    {
        var pixels = new T[Width * Height];
        var across = Plane.Across * (Plane.WidthMm / Width);
        var down = Plane.Down * (Plane.HeightMm / Height);
        for (var pixel = 0; pixel < pixels.Length; pixel++)
            pixels[pixel] = colourAt(
                Plane.Corner + (across * ((pixel % Width) + 0.5)) + (down * ((pixel / Width) + 0.5))
            );
        return pixels;
    }

    /// <summary>The index of the pixel that a point is seen in, or -1.</summary>
    public int Find(Point3 point)
    {
        var x = (point - Plane.Corner).Dot(Plane.Across) * Width / Plane.WidthMm;
        var y = (point - Plane.Corner).Dot(Plane.Down) * Height / Plane.HeightMm;
        return x >= 0 && y >= 0 && x < Width && y < Height ? ((int)y * Width) + (int)x : -1;
    }
}
