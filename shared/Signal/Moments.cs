namespace SozMap.Signal;

/// <summary>Sums over values, which add up across spans.</summary>
public readonly record struct Moments(long Count, double Sum, double SumOfMagnitudes, double SumOfSquares)
{
    public double Mean => Sum / Count;

    public double Sd => Math.Sqrt(Math.Max(0, (SumOfSquares / Count) - (Mean * Mean)));

    /// <summary>The same of the rectified values.</summary>
    public Moments Rectified => this with { Sum = SumOfMagnitudes };

    public static Moments operator +(Moments a, Moments b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.SumOfMagnitudes + b.SumOfMagnitudes, a.SumOfSquares + b.SumOfSquares);
}
