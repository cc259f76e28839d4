using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>A MATLAB array, read only when asked for. The file itself is a struct of its variables.</summary>
internal abstract class MatValue
{
    /// <summary>Of elements.</summary>
    public abstract long Count { get; }

    /// <summary>Null unless it holds characters.</summary>
    public abstract string? Text { get; }

    public double? Number => Numbers(1) is [var first] ? first : null;

    /// <summary>The first few values; none unless it holds numbers.</summary>
    public abstract double[] Numbers(int most);

    /// <summary>A field of one element of a struct array.</summary>
    public abstract MatValue? Field(string name, int element = 0);

    /// <summary>A numeric array whose first dimension is the channel.</summary>
    public abstract (FrameSamples Samples, Coding Coding) Frames(int channels);
}
