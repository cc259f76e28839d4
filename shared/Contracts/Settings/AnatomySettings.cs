using SozMap.Contracts.Anatomy;

namespace SozMap.Contracts.Settings;

/// <summary>Where the contacts are, from `--electrodes`.</summary>
public sealed record AnatomySettings : ISettings
{
    /// <summary>Named as recordings' contacts are, in RAS millimetres.</summary>
    public IReadOnlyList<Contact> Contacts { get; init; } = [];

    /// <summary>The coordinate frame in words, when the table's coordsystem.json gives it.</summary>
    public string? Frame { get; init; }

    /// <summary>The patient's brain from each side, when a surface lies beside the table.</summary>
    public IReadOnlyList<Picture> Brain { get; init; } = [];

    /// <summary>Contacts outside grey matter go to <see cref="CleaningSettings.NotGrey"/>.</summary>
    public bool GreyMatterOnly { get; init; }

    public IEnumerable<string> Problems() => AnatomyLimits.Problems(Contacts);
}
