namespace SozMap.Contracts.Settings;

/// <summary>Which seizures are analysed, and over what time.</summary>
public sealed record IctalSettings : ISettings
{
    /// <summary>`--seizure`, as typed: [RECORDING:]ONSET[-END][=TYPE]. Empty to read onsets from annotations; "none" for no seizures.</summary>
    public IReadOnlyList<string> Seizures { get; init; } = [];

    /// <summary>`--skip-seizure`: types or numbers of seizures that get no indices.</summary>
    public IReadOnlyList<string> Skip { get; init; } = [];

    /// <summary>`--baseline`, as typed: [RECORDING:]FROM-TO. A seizure takes the latest that precedes it in its recording.</summary>
    public IReadOnlyList<string> Baselines { get; init; } = [];

    /// <summary>`--channel-onset`, as typed: [RECORDING:]SECONDS=CHANNEL. It replaces the onset that the indices find on that channel.</summary>
    public IReadOnlyList<string> Onsets { get; init; } = [];

    public double BaselineSeconds { get; init; } = 60;

    /// <summary>Between the default baseline's end and the onset.</summary>
    public double BaselineGapSeconds { get; init; } = 20;

    public double SearchBeforeSeconds { get; init; } = 10;

    public double SearchAfterSeconds { get; init; } = 35;

    /// <summary>The length of a seizure whose end is not marked.</summary>
    public double AssumedSeconds { get; init; } = 120;

    /// <summary>`--postictal`: the time after a seizure's end that stays out of interictal rates.</summary>
    public double PostictalSeconds { get; init; } = 600;

    /// <summary>Peri-ictal epochs, as in Quitadamo 2018. With no time before or after, there are none.</summary>
    public double PeriIctalBeforeSeconds { get; init; } = 600;

    public double PeriIctalAfterSeconds { get; init; } = 120;

    public double PeriIctalEpochSeconds { get; init; } = 120;

    /// <summary>An onset is diffuse when more than this share of the channels start within <see cref="DiffuseSeconds"/> of one another.</summary>
    public double DiffuseShare { get; init; } = 0.5;

    public double DiffuseSeconds { get; init; } = 1;

    /// <summary>An onset is slow when the leader's slow band grows this many times, and its energy ratio less than <see cref="FastGain"/> times.</summary>
    public double SlowGain { get; init; } = 2;

    public double FastGain { get; init; } = 4;

    public EnergyIndexSettings Energy { get; init; } = new();

    public BartolomeiSettings Bartolomei { get; init; } = new();

    public FullBandSettings FullBand { get; init; } = new();

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("ictal.baseline_seconds", BaselineSeconds, 1, 600),
            .. Require.Between("ictal.baseline_gap_seconds", BaselineGapSeconds, 0, 3600),
            .. Require.Between("ictal.search_before_seconds", SearchBeforeSeconds, 0, 120),
            .. Require.Between("ictal.search_after_seconds", SearchAfterSeconds, 1, 300),
            .. Require.Between("ictal.assumed_seconds", AssumedSeconds, 1, 86_400),
            .. Require.Between("ictal.postictal_seconds (--postictal)", PostictalSeconds, 0, 86_400),
            .. Require.Between("ictal.peri_ictal_before_seconds", PeriIctalBeforeSeconds, 0, 3600),
            .. Require.Between("ictal.peri_ictal_after_seconds", PeriIctalAfterSeconds, 0, 3600),
            .. Require.Between("ictal.peri_ictal_epoch_seconds", PeriIctalEpochSeconds, 10, 600),
            .. Require.Between("ictal.diffuse_share", DiffuseShare, 0, 1),
            .. Require.Between("ictal.diffuse_seconds", DiffuseSeconds, 0, 60),
            .. Require.Between("ictal.slow_gain", SlowGain, 0, 1000),
            .. Require.Between("ictal.fast_gain", FastGain, 0, 1000),
            .. Energy.Problems(),
            .. Bartolomei.Problems(),
            .. FullBand.Problems(),
        ];
}

/// <summary>The epileptogenicity index of Cai 2022.</summary>
public sealed record EnergyIndexSettings : ISettings
{
    public Band Band { get; init; } = new(60, 140);

    public int FilterOrder { get; init; } = 5;

    public double WindowSeconds { get; init; } = 0.5;

    /// <summary>Above the baseline's maximum: 10 in the paper, 20 in its program.</summary>
    public double ThresholdSd { get; init; } = 10;

    /// <summary>Energy is averaged over this time from the earliest onset.</summary>
    public double EnergySeconds { get; init; } = 0.25;

    /// <summary>Energy that the baseline also reached counts as the baseline's mean, so that noise does not order late channels.</summary>
    public bool IgnoreBaselineNoise { get; init; } = true;

    /// <summary>The paper's program takes the square root of the index.</summary>
    public bool SquareRoot { get; init; }

    /// <summary>A brief crossing with no other within this time is a pop or a spike, and no onset; 0 in the paper.</summary>
    public double LoneSeconds { get; init; } = 5;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("ictal.energy.band", Band),
            .. Require.Between("ictal.energy.filter_order", FilterOrder, 1, 12),
            .. Require.Between("ictal.energy.window_seconds", WindowSeconds, 0.01, 5),
            .. Require.Between("ictal.energy.threshold_sd", ThresholdSd, 0, 1000),
            .. Require.Between("ictal.energy.energy_seconds", EnergySeconds, 0.01, 60),
            .. Require.Between("ictal.energy.lone_seconds", LoneSeconds, 0, 30),
        ];
}

/// <summary>The Epileptogenicity Index of Bartolomei 2008.</summary>
public sealed record BartolomeiSettings : ISettings
{
    /// <summary>Theta and alpha.</summary>
    public Band SlowBand { get; init; } = new(3.5, 12.4);

    /// <summary>Beta and gamma.</summary>
    public Band FastBand { get; init; } = new(12.4, 127);

    public double WindowSeconds { get; init; } = 1;

    public double StepSeconds { get; init; } = 0.25;

    /// <summary>Of the Page-Hinkley test, in units of the energy ratio.</summary>
    public double Bias { get; init; } = 0.5;

    /// <summary>A channel's bias is at least this many SD of its baseline's ratio, so that a restless one does not start early.</summary>
    public double LeastBiasSd { get; init; } = 1;

    /// <summary>A rise of the sum by under this share of the threshold is noise, and not yet the onset; 0 for the paper's rule.</summary>
    public double OnsetTolerance { get; init; } = 0.1;

    /// <summary>Of the Page-Hinkley sum, which has a term for each step.</summary>
    public double Threshold { get; init; } = 15;

    /// <summary>H: the energy ratio is summed over this time from the channel's onset.</summary>
    public double HorizonSeconds { get; init; } = 5;

    /// <summary>Added to a channel's delay, so that the first channel's is not zero.</summary>
    public double TauSeconds { get; init; } = 1;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("ictal.bartolomei.slow_band", SlowBand),
            .. Require.Rising("ictal.bartolomei.fast_band", FastBand),
            .. Require.Between("ictal.bartolomei.window_seconds", WindowSeconds, 0.25, 10),
            .. Require.Between("ictal.bartolomei.step_seconds", StepSeconds, 0.02, WindowSeconds),
            .. Require.Between("ictal.bartolomei.bias", Bias, 0, 1000),
            .. Require.Between("ictal.bartolomei.least_bias_sd", LeastBiasSd, 0, 100),
            .. Require.Between("ictal.bartolomei.onset_tolerance", OnsetTolerance, 0, 0.9),
            .. Require.Between("ictal.bartolomei.threshold", Threshold, 0.001, 1e6),
            .. Require.Between("ictal.bartolomei.horizon_seconds", HorizonSeconds, 0.25, 60),
            .. Require.Between("ictal.bartolomei.tau_seconds", TauSeconds, 0.01, 60),
        ];
}

/// <summary>BrainQuake's clustering of channels by their spectrograms.</summary>
public sealed record FullBandSettings : ISettings
{
    public double WindowSeconds { get; init; } = 0.5;

    public double Overlap { get; init; } = 0.8;

    public double BlurCells { get; init; } = 2;

    public double HighestHz { get; init; } = 300;

    public int Components { get; init; } = 10;

    public int MostClusters { get; init; } = 7;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("ictal.full_band.window_seconds", WindowSeconds, 0.1, 2),
            .. Require.Between("ictal.full_band.overlap", Overlap, 0, 0.9),
            .. Require.Between("ictal.full_band.blur_cells", BlurCells, 0, 10),
            .. Require.Between("ictal.full_band.highest_hz", HighestHz, 20, 1000),
            .. Require.Between("ictal.full_band.components", Components, 1, 100),
            .. Require.Between("ictal.full_band.most_clusters", MostClusters, 3, 20),
        ];
}
