namespace SozMap.Contracts.Analyses;

/// <summary>When and from whom a file was recorded, hidden by a key that only its site has.</summary>
/// <param name="KeyId">Names the key. Origins under different keys cannot be compared.</param>
/// <param name="StartSeconds">
/// The time of day, plus whole days from a secret date; null when the file does not say.
/// </param>
/// <param name="Person">Keyed hashes of the header's personal fields.</param>
public sealed record RecordingOrigin(string KeyId, double? StartSeconds, PersonSign Person)
{
    public bool NamesAnotherPerson(RecordingOrigin other) => KeyId == other.KeyId && Person.Contradicts(other.Person);
}

/// <summary>
/// A header's personal fields in a form that can only be compared. Each is null where the header has none.
/// </summary>
public sealed record PersonSign(string? Id, string? Name, string? Birth)
{
    /// <summary>
    /// The fields that both state vote, so that one typing error or a new case number makes no stranger. The name
    /// breaks a tie.
    /// </summary>
    public bool Contradicts(PersonSign other)
    {
        var name = Vote(Name, other.Name);
        var agreement = Vote(Id, other.Id) + name + Vote(Birth, other.Birth);
        return agreement < 0 || (agreement == 0 && name < 0);
    }

    private static int Vote(string? one, string? other) =>
        one is null || other is null ? 0
        : one == other ? 1
        : -1;
}
