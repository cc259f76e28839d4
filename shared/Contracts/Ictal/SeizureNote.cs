namespace SozMap.Contracts.Ictal;

/// <summary>What became of a note that looks like a seizure.</summary>
public enum NoteUse
{
    Onset,
    End,
    SameSeizure,
    UnusedEnd,
    Doubtful,
    NoSeizure,
    Unrecorded,
    Overruled,
}

/// <param name="Recording">Its number.</param>
/// <param name="OnsetSeconds">Of the note.</param>
/// <param name="Words">Those that we know. Never its whole text, which may name the patient.</param>
/// <param name="Use">How it was read.</param>
public sealed record SeizureNote(int Recording, double OnsetSeconds, string Words, NoteUse Use)
{
    /// <summary>How it was read, in words for `info` and the report.</summary>
    public string Reading() =>
        Use switch
        {
            NoteUse.Onset => "an onset",
            NoteUse.End => "a seizure's end",
            NoteUse.SameSeizure => "part of a marked seizure",
            NoteUse.UnusedEnd => "an end that no seizure needs",
            NoteUse.Doubtful => "unclear, and not used",
            NoteUse.NoSeizure => "no seizure",
            NoteUse.Unrecorded => "outside the recorded time",
            _ => "not used, since seizures were given",
        };
}
