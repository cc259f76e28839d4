namespace SozMap.Contracts.Settings;

/// <summary>How a patient's files make one stay.</summary>
public sealed record StaySettings : ISettings
{
    /// <summary>Each is OLD=NEW, and reads a contact or a whole electrode under another name.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The files are one patient's, although their headers name different people.</summary>
    public bool SamePatient { get; init; }

    public IEnumerable<string> Problems() => Recordings.Aliases.Problems(Aliases);
}
