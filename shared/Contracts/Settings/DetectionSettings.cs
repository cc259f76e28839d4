namespace SozMap.Contracts.Settings;

public sealed record DetectionSettings : ISettings
{
    public static IReadOnlyList<string> Known { get; } =
    ["hfo", "spikes", "staba", "hilbert", "envelope", "wavelet", "ecog-spikes"];

    public static IReadOnlyList<string> Default { get; } = ["hfo", "spikes"];

    /// <summary>The detectors that the user named; empty for the default. A named one that cannot run is an error.</summary>
    public IReadOnlyList<string> Detectors { get; init; } = [];

    /// <summary>Replaces the HFO detectors' bands.</summary>
    public Band? Band { get; init; }

    public HfoSettings Hfo { get; init; } = new();

    public SpikeSettings Spikes { get; init; } = new();

    public StabaSettings Staba { get; init; } = new();

    public HilbertSettings Hilbert { get; init; } = new();

    public EnvelopeSettings Envelope { get; init; } = new();

    public WaveletSettings Wavelet { get; init; } = new();

    public EcogSpikeSettings EcogSpikes { get; init; } = new();

    /// <summary>The detectors that run, in order.</summary>
    public IReadOnlyList<string> Chosen() => Detectors.Count == 0 ? Default : [.. Detectors.Distinct()];

    public IEnumerable<string> Problems() =>
        [
            .. Detectors
                .Except(Known)
                .Select(name => $"There is no detector '{name}'. Choose from {string.Join(", ", Known)}."),
            .. Band is { } band ? Require.Rising("--band", band) : [],
            .. new ISettings[] { Hfo, Spikes, Staba, Hilbert, Envelope, Wavelet, EcogSpikes }.SelectMany(group =>
                group.Problems()
            ),
        ];
}
