using System.CommandLine;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Tables;
using static System.FormattableString;

namespace SozMap.Cli.Files;

/// <summary>
/// Prepares a recording and writes it in another format: rename, montage and denoise, resample, pick, sort, crop,
/// split.
/// </summary>
internal sealed class ConvertCommand : Command
{
    private const int MostEpochs = 9999;
    private readonly Argument<string> input = new("IN")
    {
        Description = "A recording in any format that SozMap reads.",
    };
    private readonly Argument<string> output = new("OUT")
    {
        Description = "The file to write: .edf, .bdf, .vhdr, .set or .npx.",
    };
    private readonly Option<string> montage = new("--montage")
    {
        Description = "Re-reference the contacts. The default is none.",
        HelpName = "auto|bipolar|average|none",
    };
    private readonly Option<string[]> reference = new("--reference")
    {
        Description = "Refer every contact to the mean of these.",
        HelpName = "A,B",
    };
    private readonly Option<bool> denoise = new("--denoise")
    {
        Description = "Remove mains and other steady tones with the smart notch.",
    };
    private readonly Option<string[]> channels = new("--channels")
    {
        Description = "Keep these channels or electrodes, in this order; or a file of them.",
        HelpName = "A,B",
    };
    private readonly Option<double?> start = FileArguments.Number(
        "--start",
        "S",
        "Begin this many seconds into the recording.",
        zeroAllowed: true
    );
    private readonly Option<double?> duration = FileArguments.Number("--duration", "S", "Keep this many seconds.");
    private readonly Option<double?> split = FileArguments.Number(
        "--split",
        "S",
        "Write epochs of this many seconds, as OUT_001 and so on."
    );
    private readonly Option<double?> resample = FileArguments.Number(
        "--resample",
        "HZ",
        "Give every channel this sampling rate."
    );
    private readonly Option<string> rename = new("--rename")
    {
        Description = "A table with the columns old and new, and optionally type.",
        HelpName = "TABLE",
    };
    private readonly Option<bool> sort = new("--sort")
    {
        Description = "Order channels by electrode and contact number.",
    };
    private readonly Option<bool> keepPersonal = new("--keep-personal")
    {
        Description = "Keep the patient's name, id, sex and birth date, and the recording's date.",
    };
    private readonly Option<string> settings = new("--settings")
    {
        Description = "The montage's and the notch's constants, as for analyze.",
        HelpName = "FILE",
    };

    public ConvertCommand()
        : base("convert", "Write a recording in another format, and prepare it on the way.")
    {
        Arguments.Add(input);
        Arguments.Add(output);
        montage.AcceptOnlyFromAmong("auto", "bipolar", "average", "none");
        foreach (
            var option in new Option[]
            {
                channels,
                rename,
                sort,
                montage,
                reference,
                denoise,
                settings,
                resample,
                start,
                duration,
                split,
                keepPersonal,
            }
        )
            Options.Add(option);
        SetAction((call, cancellation) => Task.Run(() => Run(call, cancellation), cancellation));
    }

    private void Run(ParseResult call, CancellationToken cancellation)
    {
        var target = call.GetRequiredValue(output);
        RecordingWriter.Files(target);
        using var file = FileArguments.Open(call.GetRequiredValue(input));
        HashSet<string> warned = [];
        using var cleaned = Clean(call, file, Warn);
        var prepared =
            call.GetValue(resample) is { } rateHz && cleaned.Info.Channels.Count > 0
                ? new Resampled(cleaned, rateHz)
                : cleaned;
        var chosen = FileArguments.Names("--channels", call.GetValue(channels)) is [_, ..] names
            ? ChannelChoice.Picked(prepared.Info, names)
            : ChannelChoice.All(prepared.Info);
        chosen = call.GetValue(sort) ? ChannelChoice.Sorted(chosen) : chosen;
        if (
            chosen
                .Where(entry => entry.Channel is { BadReason: not null, IsBrain: true })
                .Select(entry => entry.Channel.Name)
                .ToList()
            is [_, ..] bad
        )
            Warn(
                $"These channels are marked bad, which the new file cannot say: {Wording.Some(bad)}. Leave them out with --channels."
            );

        var epochs = Epochs(call, prepared.Info, target);
        OutputFile.Protect(
            file.Files.Concat(new[] { call.GetValue(rename), call.GetValue(settings) }.OfType<string>()),
            epochs.SelectMany(epoch => RecordingWriter.Files(epoch.Path))
        );
        var personal = call.GetValue(keepPersonal);
        var clock = personal ? file.Start : HiddenDates.StartOf(file, Warn);
        using (var progress = new Analyze.ProgressBar())
        {
            foreach (var (index, (path, time)) in epochs.Index())
            {
                using var excerpt = new Excerpt(prepared, chosen, time);
                RecordingWriter.Write(
                    path,
                    excerpt,
                    new()
                    {
                        // Epochs of a recording without a clock start from noon, so that they keep their order.
                        Start = (
                            clock
                            ?? (epochs.Count > 1 ? FileArguments.WithoutDate(default(DateTime).AddHours(12)) : null)
                        )?.AddSeconds(excerpt.StartSeconds),
                        Patient = personal ? file.Patient : new(),
                        Warn = Warn,
                        Progress = share => progress.Show("Writing", (index + share) / epochs.Count),
                        Cancellation = cancellation,
                    }
                );
            }
        }
        epochs.ForEach(epoch => Console.WriteLine(epoch.Path));

        void Warn(string message)
        {
            if (warned.Add(message))
                Terminal.Warn(message);
        }
    }

    private IRecording Clean(ParseResult call, RecordingFile file, Action<string> warn)
    {
        var named = call.GetValue(rename) is { } table
            ? ChannelChoice.Renamed(file.Info, table)
            : ChannelChoice.All(file.Info);
        var recording = new Excerpt(file, named, new(0, double.PositiveInfinity));
        var chosen = call.GetValue(settings) is { } path ? SettingsFile.Read<AnalysisSettings>(path) : new();
        chosen = chosen with
        {
            Cleaning = chosen.Cleaning with
            {
                Montage = Enum.Parse<MontageKind>(call.GetValue(montage) ?? "none", ignoreCase: true),
                Reference = FileArguments.Names("--reference", call.GetValue(reference)),
                Denoise = call.GetValue(denoise),
            },
        };
        chosen.Validate();
        if (chosen.Cleaning is not { Montage: MontageKind.None, Reference: [], Denoise: false })
            return new CleanedRecording(recording, chosen, warn);
        UnusedOptions.Refuse(
            call,
            "holds constants for --montage, --reference and --denoise. Give one of those, or leave it out.",
            settings
        );
        return recording;
    }

    private List<(string Path, TimeRange Time)> Epochs(ParseResult call, RecordingInfo info, string target)
    {
        var from = call.GetValue(start) ?? 0;
        var wanted = new TimeRange(from, from + (call.GetValue(duration) ?? double.PositiveInfinity));
        if (from < info.Seconds && double.IsFinite(wanted.EndSeconds) && wanted.EndSeconds > info.Seconds + 1e-6)
            Terminal.Warn(
                Invariant($"The recording ends at {info.Seconds:0.###} s, so less than --duration is written.")
            );
        if (call.GetValue(split) is not { } seconds || !info.Stretches.Any(stretch => stretch.Time.Overlaps(wanted)))
            return [(target, wanted)];
        var count = Math.Ceiling(((Math.Min(wanted.EndSeconds, info.Seconds) - from) / seconds) - 1e-9);
        if (count > MostEpochs)
            throw new InputException(
                Invariant(
                    $"--split {seconds} would write {count:0} files, and the limit is {MostEpochs}. Choose longer epochs, or less time with --duration."
                )
            );
        var halfSample = 0.5 / info.Channels.Max(channel => channel.RateHz);
        return
        [
            .. Enumerable
                .Range(0, (int)count)
                .Select(index => new TimeRange(from + (index * seconds), from + ((index + 1) * seconds)).Clip(wanted))
                .Where(time => info.Stretches.Any(stretch => time.Clip(stretch.Time).Seconds > halfSample))
                .Select(
                    (time, index) =>
                        (
                            Path.ChangeExtension(target, null)
                                + "_"
                                + Invariant($"{index + 1}").PadLeft(count > 999 ? 4 : 3, '0')
                                + Path.GetExtension(target),
                            time
                        )
                ),
        ];
    }
}
