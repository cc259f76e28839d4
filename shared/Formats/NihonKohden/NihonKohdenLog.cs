using SozMap.Formats.Reading;
using static SozMap.Formats.NihonKohden.NihonKohdenLayout;

namespace SozMap.Formats.NihonKohden;

/// <summary>The notes of a .LOG file, with the long ones' text from the .CMT file.</summary>
/// <param name="draft">Receives them. Its start and gaps are known.</param>
/// <param name="toTime">Turns the log's count of recorded seconds into the recording's time.</param>
internal sealed class NihonKohdenLog(Draft draft, Func<double, double> toTime)
{
    /// <summary>Stands in the log, and in EDF exports, for a note whose text lies in the .CMT file.</summary>
    private const string CommentMark = "P_COMMENT";

    /// <summary>The log's two times are both cut to whole seconds.</summary>
    private const double ClockToleranceSeconds = 2;

    private const int LargestCommentFileBytes = 64 << 20;
    private Dictionary<DateTime, Queue<string>>? comments;

    public static void WarnOfLostComments(Draft draft)
    {
        if (draft.Annotations.FindAll(note => note.Text == CommentMark).Count is > 0 and var lost)
            draft.Warnings.Add(
                $"The text of {lost} of its notes ({CommentMark}) lies in a Nihon Kohden .CMT file and could not be "
                    + "read. Keep that file beside the .EEG file, and check in the recorder's viewer whether they "
                    + "mark seizures."
            );
    }

    public void Read(HeaderReader log)
    {
        try
        {
            for (var slot = 0; slot < log.U8(TableCount); slot++)
                ReadTable(log, slot);
        }
        catch (InvalidDataException)
        {
            draft.Warnings.Add("Its .LOG file is damaged, so some annotations are missing. Copy that file again.");
        }
    }

    private static double Seconds(double hhmmss) =>
        (Math.Floor(hhmmss / 10_000) * 3600) + (Math.Floor(hhmmss / 100) % 100 * 60) + (hhmmss % 100);

    private void ReadTable(HeaderReader log, int slot)
    {
        var table = log.U32(FirstSlot + (SlotBytes * slot));
        var twin = slot < Log.SlotsToTwin - 1 ? log.U32(FirstSlot + (SlotBytes * (slot + Log.SlotsToTwin))) : 0;
        var count = log.U8(table + Log.Count);
        var end = Log.FirstEntry + (Log.EntryBytes * count);
        var paired = twin > 0 && twin + end <= log.File.Length && log.U8(twin + Log.Count) == count;
        for (var entry = Log.FirstEntry; entry < end; entry += Log.EntryBytes)
        {
            if (Text.Number(log.Field(table + entry + Log.Elapsed, Log.ElapsedBytes)) is not { } elapsed)
                continue;
            var digits = paired ? log.Field(twin + entry + Log.TwinFraction, Log.FractionBytes) : "";
            var fraction = Text.Number($"0.{digits}") ?? 0;
            var clock = Text.Date(log.Field(table + entry + Log.Clock, Log.ClockBytes), "yyMMddHHmmss");
            byte[] bytes =
            [
                .. log.Bytes(table + entry, Log.TextBytes),
                .. paired ? log.Bytes(twin + entry, Log.TextBytes) : [],
            ];
            var text = LegacyText.Field(bytes);
            if (text == CommentMark)
                text = CommentAt(clock ?? draft.Start?.AddSeconds(Math.Floor(toTime(Seconds(elapsed))))) ?? text;
            draft.Annotate(Place(Seconds(elapsed), fraction, clock), 0, text);
        }
    }

    /// <summary>
    /// Descriptions differ on whether the count runs on through a pause, so the entry's clock has the last word.
    /// </summary>
    private double Place(double elapsedSeconds, double fraction, DateTime? clock)
    {
        var counted = toTime(elapsedSeconds + fraction);
        var timeline = draft.StretchCollector;
        if (!timeline.HasPauses || (clock - draft.Start)?.TotalSeconds + fraction is not { } clocked)
            return counted;
        var isRecorded = clocked >= 0 && clocked <= timeline.ToTime(timeline.StoredSeconds);
        return isRecorded && Math.Abs(clocked - counted) > ClockToleranceSeconds ? clocked : counted;
    }

    private string? CommentAt(DateTime? clock)
    {
        comments ??= ReadComments();
        foreach (var seconds in (int[])[0, 1, -1])
        {
            if (clock?.AddSeconds(seconds) is { } time && comments.GetValueOrDefault(time) is { Count: > 0 } texts)
                return texts.Dequeue();
        }
        return null;
    }

    /// <summary>The file's own header is not described anywhere, so entries are found by their dates.</summary>
    private Dictionary<DateTime, Queue<string>> ReadComments()
    {
        Dictionary<DateTime, Queue<string>> found = [];
        if (Companion.Find(draft.Path, ".CMT") is not { } path)
            return found;
        var file = draft.Open(path);
        var bytes = file.Bytes(0, Math.Min(file.Length, LargestCommentFileBytes));

        // The first bytes of the vendor's other files hold the recording's own date.
        for (var at = TableCount; at + Comment.Text + Comment.TextBytes <= bytes.Length; at++)
        {
            var digits = bytes.AsSpan(at, Comment.ClockBytes);
            if (
                digits.ContainsAnyExceptInRange((byte)'0', (byte)'9')
                || Text.Date(Text.Decode(digits), "yyyyMMddHHmmss") is not { } clock
                || bytes[at + Comment.Text] == 0
            )
                continue;
            found.TryAdd(clock, []);
            found[clock].Enqueue(LegacyText.Field(bytes.AsSpan(at + Comment.Text, Comment.TextBytes)));
            at += Comment.Bytes - 1;
        }
        return found;
    }
}
