using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods.SeizureOverview;
using static System.FormattableString;

namespace SozMap.Methods.FastOnsets;

internal sealed class EnergyMethod : IndexMethod
{
    public override string Name => "energy";

    public override int Version => 1;

    public override string Title => "Energy index";

    public override string Citation => "Cai 2022";

    public override Type SettingsType => typeof(EnergyIndexSettings);

    /// <summary>Its energy ratio tells whether an onset is slow.</summary>
    public override IEnumerable<Method> Needs => [MethodList.Get<BartolomeiMethod>()];

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<EnergyIndexSettings>();
        return $"The energy index (Cai 2022) took the {Prose.Bands(own.Band)} energy "
            + Invariant($"in {own.WindowSeconds} s windows, ")
            + Invariant($"with an onset {own.ThresholdSd} SD above the baseline's maximum.");
    }

    public override async Task<IndexResult> RunAsync(SeizureJob job)
    {
        var rules = new FastOnsetRules(job, Name);
        var settings = job.Settings.Of<EnergyIndexSettings>();
        if (rules.Usable(settings.Band) is not { } band)
            return new(null, rules.Warnings);
        settings = settings with { Band = band };

        var seizure = job.Seizure;
        var measured = await job.MapAsync(
            (_, before, during) => EnergyIndex.Measure(before, seizure.Baseline, during, seizure.Search, settings)
        );
        var onsets = rules.Settle(measured.Select(channel => channel.OnsetSeconds));
        ChannelEnergy[] settled = [.. measured.Zip(onsets, (channel, onset) => channel with { OnsetSeconds = onset })];
        var values = EnergyIndex.Indices(settled, settings);
        var index = await rules.JudgeAsync(onsets, values, $"{SettingsPath}.threshold_sd");
        var map = SeizurePictures.MapOfRatios(measured.Select(channel => channel.Energy), seizure.Search);
        return new(index, rules.Warnings, map);
    }
}
