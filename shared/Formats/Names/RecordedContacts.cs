using SozMap.Contracts.Recordings;

namespace SozMap.Formats;

/// <summary>The contacts in the brain that a recording names.</summary>
public static class RecordedContacts
{
    public static bool SharesContactWith(this RecordingInfo info, RecordingInfo other) =>
        info.Contacts().Intersect(other.Contacts(), ContactName.Comparer).Any();

    /// <summary>A bipolar channel gives both of its own.</summary>
    internal static IEnumerable<string> Contacts(this RecordingInfo info) =>
        info.Channels.Where(channel => channel.IsBrain).SelectMany(channel => channel.Pair ?? [channel.Name]);
}
