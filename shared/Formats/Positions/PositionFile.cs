using SozMap.Contracts.Anatomy;

namespace SozMap.Formats.Positions;

internal enum Hemisphere
{
    Left = -1,
    Unstated = 0,
    Right = 1,
}

/// <param name="Contact">Its position holds the numbers as they are written, in whatever frame and unit.</param>
/// <param name="Side">As the file marks it.</param>
internal sealed record WrittenContact(Contact Contact, Hemisphere Side = Hemisphere.Unstated);

/// <summary>A file of positions as it is written, before its frame is settled.</summary>
/// <param name="Contacts">Those with a position.</param>
/// <param name="Unplaced">The names of the others.</param>
/// <param name="Statement">What the file itself says of its frame.</param>
/// <param name="Unit">m, cm or mm, if the file says.</param>
internal sealed record PositionFile(
    List<WrittenContact> Contacts,
    List<string> Unplaced,
    FrameStatement Statement,
    string? Unit
);
