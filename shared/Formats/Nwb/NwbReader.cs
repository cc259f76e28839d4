using System.Globalization;
using PureHDF;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>
/// Neurodata Without Borders 2: the largest acquired ElectricalSeries, and those that continue it in time.
/// </summary>
internal sealed class NwbReader(Draft draft, BinaryFile file, HdfFile hdf)
{
    /// <summary>As in processing/ecephys/LFP/ElectricalSeries.</summary>
    private const int DeepestGroup = 3;

    private const int MostGroups = 10_000;

    public static ISampleSource Read(Draft draft)
    {
        var file = draft.Open(draft.Path);
        return HdfFile.Guarded(() =>
        {
            using var hdf = new HdfFile(file);
            return new NwbReader(draft, file, hdf).ReadAll();
        });
    }

    private static IEnumerable<Member> Walk(IH5Object? parent, string path, int depth) =>
        HdfFile
            .Groups(parent)
            .SelectMany(group =>
                (depth < DeepestGroup ? Walk(group, $"{path}/{group.Name}", depth + 1) : []).Prepend(
                    new($"{path}/{group.Name}", group, HdfFile.TextAttribute(group, "neurodata_type"))
                )
            );

    private static DateTime? LocalTime(string[]? texts) =>
        texts is [var text]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        && time.Year is > 1800 and < 9000
            ? time.DateTime
            : null;

    private Samples ReadAll()
    {
        var acquired = Members("acquisition");
        var processed = Members("processing");
        var pieces = Choose(Series(acquired) is [_, ..] raw ? raw : Series(processed));
        var tables = new NwbTables(draft, hdf);
        tables.Describe(pieces[0]);
        draft.Format = "NWB";
        Join(pieces);
        var origin = pieces[0].StartSeconds;
        draft.Start = LocalTime(hdf.Texts(hdf.Root, "timestamps_reference_time"))
            ?? LocalTime(hdf.Texts(hdf.Root, "session_start_time"));
        draft.StartLater(origin);
        draft.Patient = new()
        {
            Id = hdf.Texts(hdf.Root, "general/subject/subject_id")?.FirstOrDefault() ?? "",
            Birth = LocalTime(hdf.Texts(hdf.Root, "general/subject/date_of_birth"))?.Date,
        };
        tables.ReadIntervals(origin);
        foreach (var member in acquired.Concat(processed).Where(member => member.Type == "AnnotationSeries"))
            tables.ReadAnnotations(member.Group, origin);
        return new(pieces.ConvertAll(piece => piece.Matrix), draft.Own(new HdfChunkCache(file)));
    }

    private List<Member> Members(string path) => [.. Walk(HdfFile.Find(hdf.Root, path), path, 1).Take(MostGroups)];

    private List<NwbSeries> Series(List<Member> members) =>
        [
            .. from member in members
            where member.Type == "ElectricalSeries"
            let data = HdfFile.Find(member.Group, "data")
            where data is not IH5Dataset set || (set.Space.Rank is 1 or 2 && HdfFile.Count(set.Space) > 0)
            select new NwbSeries(file, hdf, member.Path),
        ];

    private List<NwbSeries> Choose(List<NwbSeries> all)
    {
        var largest = all.MaxBy(series => series.Matrix.Rows * series.Matrix.Columns)
            ?? throw new InputException(
                $"{draft.Path} is an HDF5 file, but holds no NWB ElectricalSeries with samples. "
                    + "Name the file that has the recording, or export it as EDF+."
            );
        List<NwbSeries> pieces = [largest];
        var slack = 0.5 / largest.RateHz;
        foreach (var series in all.Where(series => series != largest && series.IsLike(largest)))
        {
            if (
                pieces.TrueForAll(piece =>
                    series.StartSeconds > piece.EndSeconds - slack || series.EndSeconds < piece.StartSeconds + slack
                )
            )
                pieces.Add(series);
        }
        if (pieces.Count < all.Count)
            draft.Warnings.Add(
                $"{all.Count - pieces.Count} of its {all.Count} series have other electrodes, another rate or scale, "
                    + "or the same time as the largest, and are left out. Export them as EDF+ to analyse them."
            );
        return [.. pieces.OrderBy(piece => piece.StartSeconds)];
    }

    private void Join(List<NwbSeries> pieces)
    {
        var rateHz = pieces[0].RateHz;
        var timeline = draft.StretchCollector;
        long rows = 0;
        foreach (var piece in pieces)
        {
            foreach (var run in piece.Runs)
            {
                var stored = (rows + run.First) / rateHz;
                var seconds = Math.Round(run.StartSeconds - pieces[0].StartSeconds, 9);
                if (run.First > 0 || Math.Abs(seconds - timeline.ToTime(stored)) > 0.5 / rateHz)
                    timeline.Resume(stored, seconds);
            }
            rows += piece.Matrix.Rows;
        }
        timeline.StoredSeconds = rows / rateHz;
    }

    private sealed record Member(string Path, IH5Group Group, string? Type);

    private sealed class Samples(List<HdfMatrix> matrices, HdfChunkCache chunks) : ISampleSource
    {
        public void Read(SampleBlock block)
        {
            if (block.Channels is not [var any, ..])
                return;
            var first = block.FirstSample(any);
            var done = 0;
            foreach (var matrix in matrices)
            {
                var rows = (int)Math.Clamp(matrix.Rows - first, 0, block.Count(any) - done);
                if (rows > 0)
                    matrix.Read(chunks, first, rows, block, done);
                done += rows;
                first = Math.Max(0, first - matrix.Rows);
            }

            // Rounding may ask for one sample past the end.
            foreach (var channel in block.Channels)
                block.Bytes(channel)[(done * block.Info.Channels[channel].BytesPerSample)..].Clear();
        }
    }
}
