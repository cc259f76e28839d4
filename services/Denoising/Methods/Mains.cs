using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;

namespace SozMap.Denoising.Methods;

/// <summary>Tells 50 from 60 Hz mains by the tones that channels show.</summary>
internal static class Mains
{
    /// <summary>Of the fundamental; a harmonic strays as many times further.</summary>
    private const double ToleranceHz = 0.5;

    /// <summary>The frequency whose own harmonics stand out more, or null when neither shows.</summary>
    public static double? Detect(IEnumerable<Notch> tones)
    {
        var lead = tones.Sum(tone =>
            ((IsHarmonic(tone, 50) ? 1 : 0) - (IsHarmonic(tone, 60) ? 1 : 0)) * Math.Log(2 + tone.RelativePower)
        );
        return lead > 0 ? 50
            : lead < 0 ? 60
            : null;
    }

    /// <summary>
    /// Marks mains and its harmonics. Below the scan, only mains itself is notched: other peaks there may be the
    /// brain's.
    /// </summary>
    public static List<Notch> Apply(IEnumerable<Notch> tones, double? mainsHz, Band scan, NotchSettings settings) =>
        [
            .. from tone in tones
            let isMains = mainsHz is { } hz && IsHarmonic(tone, hz)
            where isMains || tone.FrequencyHz >= scan.LowHz
            let isFundamental = isMains && tone.FrequencyHz < 1.5 * mainsHz
            select tone with
            {
                IsMains = isMains,
                WidthHz = isFundamental ? Math.Max(tone.WidthHz, settings.MainsWidthHz) : tone.WidthHz,
            },
        ];

    private static bool IsHarmonic(Notch tone, double mainsHz) =>
        Math.Round(tone.FrequencyHz / mainsHz) is >= 1 and var order
        && Math.Abs(tone.FrequencyHz - (order * mainsHz)) <= ToleranceHz * Math.Min(order, 2);
}
