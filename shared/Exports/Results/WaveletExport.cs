using System.Globalization;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Formats.Matlab;
using SozMap.Methods;
using SozMap.Methods.Wavelet;
using SozMap.Signal;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Exports;

/// <summary>Which coefficients to export; what is left out follows from the results.</summary>
public sealed record WaveletChoice(IReadOnlyList<string> Channels, double? StartSeconds, double Seconds, string? Band);

/// <summary>Complex Morlet coefficients of a recording, cleaned with its analysis's settings, as a MAT file.</summary>
public static class WaveletExport
{
    private const double MostCoefficients = 50e6;

    public static void Write(
        ExportedResults results,
        IRecording clean,
        IEnumerable<TableRow> events,
        WaveletChoice choice,
        string path
    )
    {
        var settings = results.Settings;
        var names =
            choice.Channels.Count > 0
                ? choice.Channels
                :
                [
                    .. results
                        .Pieces("channels.tsv", "channel", "rank")
                        .SelectMany(table => table.Rows)
                        .OrderBy(row => row.OptionalCount("rank") ?? int.MaxValue)
                        .Take(1)
                        .Select(row => row.Text("channel")),
                ];
        var channels = ChannelChoice.Picked(clean.Info, names);
        if (channels.Select(entry => entry.Channel.RateHz).Distinct().ToList() is not [var rateHz])
            throw new InputException($"Choose channels of one sampling rate with {SettingName.Channels}.");
        var time = Time(
            clean.Info,
            events.Where(row => channels.Exists(entry => entry.Channel.Name == row.Text("channel"))),
            choice,
            results.Warn
        );
        var wavelet = settings.Of<WaveletSettings>();
        var band = BandOf(choice.Band, rateHz);
        if (time.Seconds * rateHz * wavelet.Scales * channels.Count > MostCoefficients)
            throw new InputException(
                $"That is more than {MostCoefficients / 1e6} million coefficients, which is the limit. "
                    + $"Choose fewer {SettingName.Channels} or a shorter {SettingName.Duration}."
            );

        // The envelope of MATLAB's cmorB-C has an SD of C sqrt(B / 2) periods.
        var cycles = Math.Tau * wavelet.CentreFrequency * Math.Sqrt(wavelet.Bandwidth / 2);
        var frequencies = Morlet.Frequencies(band.LowHz, band.HighHz, wavelet.Scales);
        using var padded = new Excerpt(
            clean,
            channels,
            time.Widen(Math.Max(1, cycles / band.LowHz)).Clip(clean.Info.StretchAt(time.StartSeconds)?.Time ?? time)
        );
        var first = (int)Math.Round((time.StartSeconds - padded.StartSeconds) * rateHz);
        var count = (int)Math.Min(Math.Round(time.Seconds * rateHz), Math.Round(padded.Info.Seconds * rateHz) - first);
        var coefficients = new MatComplex(
            [count, frequencies.Length, channels.Count],
            new float[count * frequencies.Length * channels.Count],
            new float[count * frequencies.Length * channels.Count]
        );
        for (int channel = 0, at = 0; channel < channels.Count; channel++)
        {
            using var spectrum = Spectrum.Of(padded.ReadPhysical(channel), rateHz);
            foreach (var hz in frequencies)
            {
                using var voice = Morlet.Transform(spectrum, hz, cycles);
                voice.Re.Slice(first, count).CopyTo(coefficients.Real.AsSpan(at));
                voice.Im.Slice(first, count).CopyTo(coefficients.Imaginary.AsSpan(at));
                at += count;
            }
        }
        OutputFile.Write(path, stream =>
            MatWriter.Write(
                stream,
                ("coefficients", coefficients),
                ("dimensions", "time x frequency x channel"),
                (
                    "time_s",
                    Enumerable.Range(first, count).Select(sample => padded.StartSeconds + (sample / rateHz)).ToArray()
                ),
                ("frequency_hz", frequencies),
                ("channels", channels.Select(entry => entry.Channel.Name).ToArray()),
                ("units", channels.Select(entry => entry.Channel.Unit).ToArray()),
                ("rate_hz", rateHz),
                (
                    "wavelet",
                    Invariant(
                        $"cmor{wavelet.Bandwidth}-{wavelet.CentreFrequency}, scaled so that a steady tone keeps its amplitude"
                    )
                )
            )
        );
    }

    private static TimeRange Time(
        RecordingInfo info,
        IEnumerable<TableRow> events,
        WaveletChoice choice,
        Action<string> warn
    )
    {
        var anchor = choice.StartSeconds
            ?? events.MaxBy(row => row.OptionalNumber("amplitude_uv"))?.Number("onset")
            ?? 0;
        var stretch = info.StretchAt(anchor)?.Time
            ?? throw new InputException(
                $"Nothing was recorded at {anchor:0.###} s. The recording lasts {info.Seconds:0.###} s; give "
                    + $"another {SettingName.Start}."
            );
        var start = choice.StartSeconds
            ?? Math.Max(
                stretch.StartSeconds,
                Math.Min(anchor - (choice.Seconds / 2), stretch.EndSeconds - choice.Seconds)
            );
        if (start + choice.Seconds > stretch.EndSeconds + 1e-6)
            warn(
                $"The recording ends or pauses at {stretch.EndSeconds:0.###} s, so less than "
                    + $"{SettingName.Duration} is written."
            );
        return new TimeRange(start, start + choice.Seconds).Clip(stretch);
    }

    private static Band BandOf(string? text, double rateHz)
    {
        var edges = text?.Split('-')
            .Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var hz) ? hz : double.NaN
            )
            .ToArray()
            ?? [80, Math.Min(500, 0.4 * rateHz)];
        return edges is [>= 0.5 and var low, var high] && low < high && high < rateHz / 2
            ? new(low, high)
            : throw new InputException(
                $"Give {SettingName.Band} as LOW-HIGH, from 0.5 Hz to below {rateHz / 2} Hz, half the sampling rate."
            );
    }
}
