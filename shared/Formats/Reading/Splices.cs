namespace SozMap.Formats.Reading;

/// <summary>
/// Finds where other programs joined pieces of a recording and left only a note. The step at a joint rings in every
/// filter, so it becomes a gap of no length.
/// </summary>
internal static class Splices
{
    /// <summary>MNE's word for a joint, which SozMap writes too.</summary>
    public const string Note = "EDGE boundary";

    /// <summary>Nihon Kohden's log counts whole seconds.</summary>
    private const double LogSeconds = 1.5;

    private enum Kind
    {
        None,
        Joint,

        /// <summary>Made-up samples stand for those that are missing, so both ends are joints.</summary>
        Filled,

        /// <summary>A recorder's log says that it started again.</summary>
        Restart,
    }

    /// <summary>MNE, EEGLAB and BrainVision each have their words, which converters carry into every format.</summary>
    public static bool IsJoint(string text) => KindOf(text) == Kind.Joint;

    public static void Apply(Draft draft)
    {
        var timeline = draft.StretchCollector;
        var rateHz = draft.Inputs.Count == 0 ? 0 : draft.Inputs.Max(input => input.RateHz);
        List<double> cuts = [];
        foreach (var note in draft.Annotations)
        {
            var kind = KindOf(note.Text);
            if (kind != Kind.None)
                Add(note.OnsetSeconds, kind == Kind.Restart ? LogSeconds : 1.5 / rateHz);
            if (kind == Kind.Filled)
                Add(note.OnsetSeconds + note.DurationSeconds, 1.5 / rateHz);
        }
        if (cuts.Count > 0)
            timeline.Split(cuts);

        void Add(double seconds, double toleranceSeconds)
        {
            // FIF holds times as 32-bit floats, which miss their sample after some hours. The doubt is cut out.
            var stored = timeline.ToStored(seconds);
            var doubt = Math.Round((float.BitIncrement((float)seconds) - (float)seconds) * rateHz);
            if (!(timeline.SecondsToEdge(stored) > toleranceSeconds + (doubt / rateHz)))
                return;
            cuts.Add((Math.Round(stored * rateHz) - doubt) / rateHz);
            cuts.Add((Math.Round(stored * rateHz) + doubt) / rateHz);
        }
    }

    private static Kind KindOf(string text)
    {
        var words = text.AsSpan().TrimEnd('/');
        words = words[(words.LastIndexOf('/') + 1)..];
        if (words.StartsWith("Segment: ", StringComparison.Ordinal))
            words = words["Segment: ".Length..];
        if (words.StartsWith("REC START", StringComparison.Ordinal) || Is(words, "Recording Gap"))
            return Kind.Restart;
        if (Is(words, "BAD_ACQ_SKIP"))
            return Kind.Filled;
        var isJoint =
            Is(words, "boundary")
            || Is(words, "BAD boundary")
            || Is(words, "BAD_boundary")
            || Is(words, Note)
            || Is(words, "EDGE")
            || Is(words, "New Segment")
            || words.StartsWith("EDGE_", StringComparison.OrdinalIgnoreCase);
        return isJoint ? Kind.Joint : Kind.None;
    }

    private static bool Is(ReadOnlySpan<char> words, string known) =>
        words.Equals(known, StringComparison.OrdinalIgnoreCase);
}
