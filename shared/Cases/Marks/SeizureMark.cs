using System.Collections.Immutable;
using SozMap.Contracts;

namespace SozMap.Cases;

public enum MarkAction
{
    Add,
    Confirm,
    Move,
    Reject,
}

/// <summary>A seizure's place in a case.</summary>
/// <param name="Recording">Its <see cref="CaseRecording.Key"/>.</param>
/// <param name="OnsetSeconds">From the recording's first sample.</param>
/// <param name="EndSeconds">Null when no end is marked.</param>
/// <param name="Type">As the annotations or the settings name it.</param>
public sealed record SeizurePlace(string Recording, double OnsetSeconds, double? EndSeconds, string? Type)
{
    /// <summary>A seizure keeps the id of the place where it was first seen, wherever it is moved.</summary>
    public string Id => Json.Digest<object[]>([Recording, Math.Round(OnsetSeconds, 3)]);
}

/// <summary>What a clinician decided on a seizure.</summary>
/// <param name="Id">Of the seizure.</param>
/// <param name="Action">The decision.</param>
/// <param name="Place">Where the seizure lies after it.</param>
/// <param name="Origin">
/// Where an annotation, a setting or the survey put it; null for one that a clinician added.
/// </param>
public sealed record MarkChange(string Id, MarkAction Action, SeizurePlace Place, SeizurePlace? Origin);

public sealed record MarkRevision(DateTimeOffset At, string? By, MarkChange Change);

/// <summary>A seizure that somebody has decided on.</summary>
/// <param name="History">The oldest first.</param>
public sealed record SeizureMark(ImmutableList<MarkRevision> History)
{
    public string Id => Now.Id;

    public MarkChange Now => History[^1].Change;

    public bool IsRejected => Now.Action == MarkAction.Reject;
}
