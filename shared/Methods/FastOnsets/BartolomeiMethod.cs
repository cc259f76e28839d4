using SozMap.Contracts;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Methods.FastOnsets;

internal sealed class BartolomeiMethod : IndexMethod
{
    public override string Name => "bartolomei";

    public override int Version => 1;

    public override string Title => "Bartolomei index";

    public override string Citation => "Bartolomei 2008";

    public override Type SettingsType => typeof(BartolomeiSettings);

    public override double SecondsPastSearch(AnalysisSettings settings) =>
        settings.Of<BartolomeiSettings>().HorizonSeconds;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Of<BartolomeiSettings>();
        return "The Bartolomei index (Bartolomei 2008) took the ratio "
            + $"of {Prose.Bands(own.FastBand)} to {Prose.Bands(own.SlowBand)} energy, "
            + Invariant($"with a Page-Hinkley test (bias at least {own.Bias}, threshold {own.Threshold}) ")
            + Invariant($"and a horizon of {own.HorizonSeconds} s.");
    }

    public override async Task<IndexResult> RunAsync(SeizureJob job)
    {
        var rules = new FastOnsetRules(job, Name);
        var settings = job.Settings.Of<BartolomeiSettings>();
        if (rules.Usable(settings.FastBand) is not { } fast)
            return new(null, rules.Warnings);
        settings = settings with { FastBand = fast };

        var seizure = job.Seizure;
        var measured = await job.MapAsync(
            (_, before, during) => BartolomeiIndex.Measure(before, seizure.Baseline, during, seizure.Search, settings)
        );
        var onsets = rules.Settle(measured.Select(channel => channel.OnsetSeconds));
        ChannelRatio[] settled = [.. measured.Zip(onsets, (channel, onset) => channel with { OnsetSeconds = onset })];
        var values = BartolomeiIndex.Indices(settled, settings);
        var index = await rules.JudgeAsync(onsets, values, $"{SettingsPath}.threshold");
        return new(index, rules.Warnings);
    }
}
