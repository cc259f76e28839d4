using System.Globalization;
using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Edf;
using SozMap.Formats.Reading;

namespace SozMap.Formats;

/// <summary>
/// Writes strict EDF+ and BDF+, a few seconds at a time. Gaps make it discontinuous; no channels make an annotation
/// file.
/// </summary>
public static class EdfWriter
{
    /// <summary>
    /// Writes BDF+ if the path ends in .bdf, else EDF+. Channels keep their <see cref="ChannelInfo.Label"/>.
    /// </summary>
    public static void Write(string path, IRecording recording, WriteOptions? options = null) =>
        OutputFile.Write(path, stream =>
            Write(
                stream,
                recording,
                path.EndsWith(".bdf", StringComparison.OrdinalIgnoreCase) ? 3 : 2,
                options ?? new()
            )
        );

    private static void Write(Stream stream, IRecording recording, int sampleBytes, WriteOptions options)
    {
        var info = recording.Info;
        var plan = new EdfRecordPlan(
            info,
            (options.Start?.Ticks % TimeSpan.TicksPerSecond ?? 0) / (double)TimeSpan.TicksPerSecond
        );
        var scales = EdfScale.Choose(recording, sampleBytes, options);
        stream.Write(Header(info, plan, scales, sampleBytes, options));
        if (plan.PaddingSeconds > 1e-6)
            options.Warn(
                FormattableString.Invariant(
                    $"EDF holds only whole records, so {plan.PaddingSeconds:0.####} s were added by repeating the last sample."
                )
            );
        if (plan.DroppedSeconds > 1e-6)
            options.Warn(
                FormattableString.Invariant($"EDF holds only whole records, so {plan.DroppedSeconds:0.####} s ")
                    + "before splices were left out. BrainVision (.vhdr) keeps every sample."
            );
        var record = new byte[(plan.Samples.Sum() * sampleBytes) + plan.AnnotationBytes];
        using var annotations = plan.AnnotationSignals().GetEnumerator();
        if (info.Channels.Count == 0)
            Finish();
        var batch = (long)Math.Max(1, info.ChunkSeconds() / Math.Max(plan.TrueSeconds, 1e-6));
        foreach (var (stretch, count) in info.Channels.Count == 0 ? [] : info.Stretches.Zip(plan.Counts))
        {
            for (long first = 0; first < count; first += batch)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                var start = stretch.StoredStartSeconds + (first * plan.TrueSeconds);
                using var block = new SampleBlock(
                    info,
                    new(start, Math.Min(start + (batch * plan.TrueSeconds), stretch.ToStored(stretch.Time.EndSeconds)))
                );
                recording.Read(block);
                for (var index = 0; index < Math.Min(batch, count - first); index++)
                {
                    for (
                        int channel = 0, offset = 0;
                        channel < scales.Length;
                        offset += plan.Samples[channel++] * sampleBytes
                    )
                        Digitise(
                            block,
                            channel,
                            index * plan.Samples[channel],
                            scales[channel],
                            sampleBytes,
                            record.AsSpan(offset, plan.Samples[channel] * sampleBytes)
                        );
                    Finish();
                }
                options.Progress(block.Stored.EndSeconds / info.StoredSeconds);
            }
        }

        void Finish()
        {
            var signal = record.AsSpan(record.Length - plan.AnnotationBytes);
            signal.Clear();
            annotations.MoveNext();
            annotations.Current.CopyTo(signal);
            stream.Write(record);
        }
    }

    private static void Digitise(
        SampleBlock block,
        int channel,
        int first,
        EdfScale scale,
        int sampleBytes,
        Span<byte> target
    )
    {
        var count = target.Length / sampleBytes;
        var last = block.Count(channel) - 1;
        var sixteen = block.Info.Channels[channel].Format == SampleFormat.Sixteen;
        if (sixteen && sampleBytes == 2 && scale is { Factor: 1, Shift: 0 } && first + count <= last + 1)
        {
            block.Bytes(channel).Slice(first * 2, target.Length).CopyTo(target);
            return;
        }
        var shorts = block.Shorts(channel);
        var floats = block.Floats(channel);
        for (var index = 0; index < count; index++)
        {
            var at = Math.Min(first + index, last);
            double stored =
                at < 0 ? 0
                : sixteen ? shorts[at]
                : floats[at];
            var digital = Math.Clamp(
                (int)Math.Round((stored * scale.Factor) + scale.Shift),
                scale.DigitalMin,
                scale.DigitalMax
            );
            target[index * sampleBytes] = (byte)digital;
            target[(index * sampleBytes) + 1] = (byte)(digital >> 8);
            if (sampleBytes == 3)
                target[(index * 3) + 2] = (byte)(digital >> 16);
        }
    }

    private static byte[] Header(
        RecordingInfo info,
        EdfRecordPlan plan,
        EdfScale[] scales,
        int sampleBytes,
        WriteOptions options
    )
    {
        var kind = sampleBytes == 2 ? "EDF" : "BDF";
        var limit = (1 << ((8 * sampleBytes) - 1)) - 1;
        var patient = options.Patient;
        var start = options.Start ?? Draft.UnknownDay;
        var text = new StringBuilder(sampleBytes == 2 ? "0       " : "\u00FFBIOSEMI");
        Add($"{Word(patient.Id)} {Word(patient.Sex)} {Day(patient.Birth)} {Word(patient.Name)}", 80);
        Add($"Startdate {Day(start.Date == Draft.UnknownDay ? null : start)} X X SozMap", 80);
        Add(
            (start.Year is >= 1985 and <= 2084 ? start : Draft.UnknownDay + start.TimeOfDay).ToString(
                "dd.MM.yyHH.mm.ss",
                CultureInfo.InvariantCulture
            ),
            16
        );
        AddNumber(256 * (scales.Length + 2));
        Add($"{kind}+{(info.Stretches.Count > 1 ? 'D' : 'C')}", 44);
        AddNumber(plan.Counts.Sum());
        AddNumber(plan.Seconds);
        Add(EdfRecordPlan.Number(scales.Length + 1), 4);
        EdfScale[] all = [.. scales, new("", -1, 1, -limit - 1, limit, 1, 0)];
        foreach (var channel in info.Channels)
            Add(Label(channel), 16);
        Add($"{kind} Annotations", 16);
        Add("", 80 * all.Length);
        Array.ForEach(all, scale => Add(scale.Unit, 8));
        Array.ForEach(all, scale => AddNumber(scale.PhysicalMin));
        Array.ForEach(all, scale => AddNumber(scale.PhysicalMax));
        Array.ForEach(all, scale => AddNumber(scale.DigitalMin));
        Array.ForEach(all, scale => AddNumber(scale.DigitalMax));
        Add("", 80 * all.Length);
        Array.ForEach([.. plan.Samples, plan.AnnotationBytes / sampleBytes], samples => AddNumber(samples));
        Add("", 32 * all.Length);
        return Encoding.Latin1.GetBytes(text.ToString());

        void Add(string value, int width) =>
            text.Append(
                string.Concat(
                        value.Take(width).Select(character => character is >= ' ' and <= '\u00FF' ? character : '_')
                    )
                    .PadRight(width)
            );
        void AddNumber(double value) => Add(EdfRecordPlan.Number(value), 8);
        static string Word(string value) => value.Length == 0 ? "X" : value.Replace(' ', '_');
        static string Day(DateTime? date) =>
            date?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X";
    }

    /// <summary>Cutting a label short could turn contact 12 into contact 1.</summary>
    private static string Label(ChannelInfo channel) =>
        new[] { channel.Label, channel.Name }.FirstOrDefault(label =>
            label.Length <= 16 && label.All(character => character <= '\u00FF')
        )
        ?? throw new InputException(
            $"EDF holds labels of 16 Latin characters, and '{channel.Label}' does not fit. "
                + $"Shorten it with {SettingName.Rename}, or write BrainVision (.vhdr)."
        );
}
