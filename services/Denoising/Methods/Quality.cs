using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Denoising.Methods;

/// <param name="BadReason">Null when the contact is good.</param>
/// <param name="Caution">A doubt that does not rule it out.</param>
/// <param name="Dead">In the recording's time.</param>
internal sealed record ContactQuality(string? BadReason, string? Caution, IReadOnlyList<TimeRange> Dead);

/// <summary>
/// Judges contacts against their peers. Loudness alone never rules one out: the loudest is often the focus.
/// </summary>
internal static class Quality
{
    /// <summary>Brain signals change little between samples; white noise steps by 1.41 times its SD.</summary>
    private const double WhiteRoughness = 1.1;

    /// <summary>Gives a verdict for each of the recording's channels, null where there is no measure.</summary>
    public static ContactQuality?[] Judge(
        RecordingInfo info,
        ContactMeasures?[] measures,
        double startSeconds,
        QualitySettings settings
    )
    {
        var verdicts = new ContactQuality?[measures.Length];
        var measured = measures
            .Index()
            .Where(pair => pair.Item is not null)
            .ToDictionary(pair => pair.Index, pair => pair.Item!);

        // Micro-contacts and other kinds of sensors have scales of their own.
        foreach (
            var peers in measured.Keys.GroupBy(input => $"{info.Channels[input].RateHz} {info.Channels[input].Unit}")
        )
        {
            var living = peers
                .Select(input => measured[input])
                .Where(contact => contact.Dead.StuckShare <= settings.FlatShare)
                .ToList();
            var typical = new ContactMeasures(
                new([], 0, 0),
                Quantiles.Median(living.Select(contact => contact.Swing)),
                Quantiles.Median(living.Select(contact => contact.Mains)),
                Quantiles.Median(living.Select(contact => contact.Roughness))
            );
            foreach (var input in peers)
            {
                var contact = measured[input];
                verdicts[input] = new(
                    Fault(contact, typical, settings),
                    Doubt(contact, typical, settings),
                    [
                        .. contact.Dead.Ranges.Select(range => new TimeRange(
                            startSeconds + range.StartSeconds,
                            startSeconds + range.EndSeconds
                        )),
                    ]
                );
            }
        }
        return verdicts;
    }

    private static string? Fault(ContactMeasures contact, ContactMeasures typical, QualitySettings settings)
    {
        if (
            contact.Dead.ClippedShare > settings.SaturatedShare
            && contact.Swing > settings.FlatRatio * typical.Swing
            && contact.Dead.StuckShare <= settings.FlatShare
        )
            return "saturated";
        if (contact.Dead.StuckShare > settings.FlatShare || contact.Swing <= settings.FlatRatio * typical.Swing)
            return contact.Dead.ClippedShare > settings.FlatShare && contact.Dead.StuckShare < 1 ? "saturated" : "flat";
        if (
            Math.Pow(contact.Mains / contact.Swing, 2) > settings.MainsShare
            && contact.Mains > settings.DisconnectedRatio * typical.Mains
        )
            return "disconnected (mains only)";
        if (
            contact.Roughness > WhiteRoughness * contact.Swing
            && contact.Roughness > settings.DisconnectedRatio * typical.Roughness
        )
            return "disconnected (noise only)";
        return null;
    }

    private static string? Doubt(ContactMeasures contact, ContactMeasures typical, QualitySettings settings) =>
        contact.Swing > settings.LoudRatio * typical.Swing ? "far louder than most contacts"
        : contact.Dead.Ranges.Count > 0 ? "flat, clipped or missing for a time, which is left out"
        : null;
}
