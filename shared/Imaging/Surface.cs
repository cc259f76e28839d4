using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging;

/// <param name="Vertices">In scanner RAS millimetres.</param>
/// <param name="Triangles">Three indices into the vertices for each.</param>
public sealed record Surface(Point3[] Vertices, int[] Triangles)
{
    public Surface Moved(Affine move) => this with { Vertices = Array.ConvertAll(Vertices, move.Apply) };

    public Surface Joined(Surface other) =>
        new(
            [.. Vertices, .. other.Vertices],
            [.. Triangles, .. other.Triangles.Select(index => index + Vertices.Length)]
        );
}
