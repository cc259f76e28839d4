namespace SozMap.Contracts;

public readonly record struct Band(double LowHz, double HighHz)
{
    public bool Contains(double hz) => hz >= LowHz && hz <= HighHz;

    public override string ToString() => FormattableString.Invariant($"{LowHz:0.##}-{HighHz:0.##} Hz");
}
