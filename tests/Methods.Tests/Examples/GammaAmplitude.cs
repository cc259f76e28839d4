using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Tests.Examples;

public sealed record GammaSettings : ISettings
{
    /// <summary>The band whose amplitude is measured.</summary>
    public Band Band { get; init; } = new(30, 45);
}

internal sealed class GammaAmplitude : MarkerMethod
{
    public override string Name => "gamma";

    public override int Version => 1;

    public override string Title => "Gamma amplitude";

    public override string Unit => "µV";

    public override Type SettingsType => typeof(GammaSettings);

    public override string Describe(AnalysisSettings settings) =>
        $"Gamma amplitude is the root mean square of {settings.Of<GammaSettings>().Band}.";

    protected override double? Measure(ChannelSignal channel, SegmentJob job)
    {
        if (Bands.Fit(job.Settings.Of<GammaSettings>().Band, channel.RateHz) is not { } band)
            return null;
        using var wave = channel.Spectrum.ToWaveform(new Butterworth(band.LowHz, band.HighHz, 4));
        return channel.Measure(wave.Samples, wave.RateHz).Sd;
    }
}
