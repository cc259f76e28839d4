namespace SozMap.Contracts.Settings;

/// <summary>Our HFO detector. Energies are those of a matched filter, in units of the background's: noise alone averages 1.</summary>
public sealed record HfoSettings : ISettings
{
    public Band RippleBand { get; init; } = new(80, 250);

    public Band FastRippleBand { get; init; } = new(250, 500);

    /// <summary>The share of a channel's events that a Gaussian background may be expected to have made. It sets the threshold.</summary>
    public double FalseDiscoveryRate { get; init; } = 0.01;

    /// <summary>The threshold never falls below this, however many events a channel has.</summary>
    public double LeastEnergy { get; init; } = 11;

    /// <summary>A shorter burst is a transient.</summary>
    public double FewestCycles { get; init; } = 4;

    /// <summary>A transient this strong is taken out before oscillations are judged.</summary>
    public double TransientEnergy { get; init; } = 10;

    /// <summary>A burst needs this share of the energy that transients have at its time and frequency.</summary>
    public double RingingShare { get; init; } = 0.5;

    /// <summary>A transient this strong in the top octave is an electrode pop.</summary>
    public double PopEnergy { get; init; } = 150;

    /// <summary>Power that stays this many times above the background, across the upper frequencies, is muscle.</summary>
    public double MuscleLevel { get; init; } = 3;

    /// <summary>An oscillation on this share of the channels at once, on three electrodes or more, is not the brain's.</summary>
    public double CrowdShare { get; init; } = 0.3;

    /// <summary>An oscillation that lasts this long is flagged as continuous.</summary>
    public double ContinuousSeconds { get; init; } = 0.5;

    /// <summary>A background this many times above that of the frequencies around it is itself a continuous oscillation.</summary>
    public double ContinuousRatio { get; init; } = 6;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.hfo.ripple_band", RippleBand),
            .. Require.Rising("detection.hfo.fast_ripple_band", FastRippleBand),
            .. Require.Between("detection.hfo.false_discovery_rate", FalseDiscoveryRate, 1e-12, 1),
            .. Require.Between("detection.hfo.least_energy", LeastEnergy, 9, 1e6),
            .. Require.Between("detection.hfo.fewest_cycles", FewestCycles, 3, 16),
            .. Require.Between("detection.hfo.transient_energy", TransientEnergy, 5, 1e6),
            .. Require.Between("detection.hfo.ringing_share", RingingShare, 0, 1000),
            .. Require.Between("detection.hfo.pop_energy", PopEnergy, 10, 1e12),
            .. Require.Between("detection.hfo.muscle_level", MuscleLevel, 1.5, 1e12),
            .. Require.Between("detection.hfo.crowd_share", CrowdShare, 0.01, 2),
            .. Require.Between("detection.hfo.continuous_seconds", ContinuousSeconds, 0.1, 3600),
            .. Require.Between("detection.hfo.continuous_ratio", ContinuousRatio, 2, 1e12),
        ];
}
