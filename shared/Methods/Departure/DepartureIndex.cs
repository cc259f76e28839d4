namespace SozMap.Methods.Departure;

/// <summary>From the channels' recruitments to their indices: early counts most, and strong a little.</summary>
internal static class DepartureIndex
{
    /// <summary>A departure of this size has half the strength of a boundless one.</summary>
    private const double HalfStrengthDb = 5;

    /// <summary>A channel that has only just been recruited still ranks above those that never are.</summary>
    private const double LeastCertainty = 0.1;

    /// <summary>The departure from which a channel's part in the seizure is beyond doubt.</summary>
    public static double CertainDb(DepartureSettings settings) => Math.Max(settings.IctalDb, settings.RecruitedDb + 1);

    /// <summary>From 0 to 1, and 0 for a channel that is never recruited. Some channel must be.</summary>
    public static double[] Of(Recruitment?[] channels, DepartureSettings settings)
    {
        Recruitment[] recruited = [.. channels.OfType<Recruitment>()];
        var values = Array.ConvertAll(channels, own => own is null ? 0 : Certainty(own) * Strength(own) * Lead(own));
        var largest = values.Max();
        return Array.ConvertAll(values, value => value / largest);

        double Certainty(Recruitment one)
        {
            var share = (one.DepartureDb - settings.RecruitedDb) / (CertainDb(settings) - settings.RecruitedDb);
            return Math.Clamp(share, LeastCertainty, 1);
        }

        // An earlier channel takes the lead away only as far as it is certain, so that one faint change decides
        // nothing.
        double Lead(Recruitment own) =>
            recruited.Min(other => double.Lerp(1, Promptness(own, other), Certainty(other)));

        double Promptness(Recruitment own, Recruitment other)
        {
            var lateSeconds = Math.Max(0, ((own.Frame - other.Frame) * BandLevels.StepSeconds) - settings.TieSeconds);
            return 1 / (1 + Math.Pow(lateSeconds / settings.HalvingSeconds, 2));
        }
    }

    private static double Strength(Recruitment one) => one.DepartureDb / (one.DepartureDb + HalfStrengthDb);
}
