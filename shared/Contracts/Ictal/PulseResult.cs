namespace SozMap.Contracts.Ictal;

/// <summary>One channel's mean response to a stimulus.</summary>
/// <param name="Channel">Its name in the montage.</param>
/// <param name="LatencyMs">Of the largest deflection.</param>
/// <param name="AmplitudeUv">Of that deflection from the level before the stimulus, with its sign.</param>
/// <param name="P">Of the sign-flip test; null with a single trial.</param>
/// <param name="Q">P adjusted for the false-discovery rate over the stimulus's channels.</param>
/// <param name="Significant">Null when the trials are too few for any response to be significant.</param>
public sealed record PulseResponse(
    string Channel,
    double LatencyMs,
    double AmplitudeUv,
    double? P,
    double? Q,
    bool? Significant
);

/// <summary>What Ictal stores for a stimulation segment.</summary>
/// <param name="Run">What was analysed.</param>
/// <param name="Responses">Every good channel that holds no stimulated contact, in the montage's order.</param>
/// <param name="Warnings">Each names the stimulus.</param>
public sealed record PulseResult(
    StimulusRun Run,
    IReadOnlyList<PulseResponse> Responses,
    IReadOnlyList<string> Warnings
);

/// <summary>Cells that are not significant are zero. Rows run evenly from the top of the band down.</summary>
/// <param name="Band">Of the rows' centres.</param>
/// <param name="FromMs">Of the first column.</param>
/// <param name="ToMs">Of the last.</param>
/// <param name="PerturbationDb">Event-related spectral perturbation.</param>
/// <param name="Coherence">Inter-trial coherence, from 0 to 1.</param>
public sealed record PulseMaps(Band Band, double FromMs, double ToMs, Raster PerturbationDb, Raster Coherence);

/// <param name="Channel">Its name in the montage.</param>
/// <param name="Trials">Three rows, in µV: the mean, and the mean less and plus its standard error.</param>
/// <param name="Maps">Null when the epoch is too short for them, or has a single trial.</param>
public sealed record PulseDetail(string Channel, Raster Trials, PulseMaps? Maps);

/// <summary>What the report draws of a stimulus.</summary>
/// <param name="FromMs">Of the first column of the means.</param>
/// <param name="ToMs">Of the last.</param>
/// <param name="Means">A row for each response, in µV.</param>
/// <param name="Leading">The clearest responses.</param>
public sealed record PulseFigures(double FromMs, double ToMs, Raster Means, IReadOnlyList<PulseDetail> Leading);
