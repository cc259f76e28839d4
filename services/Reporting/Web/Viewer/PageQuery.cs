using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using SozMap.Contracts;
using SozMap.Contracts.Cleaning;

namespace SozMap.Reporting.Web.Viewer;

/// <summary>Which part of a recording a viewer shows.</summary>
/// <param name="Recording">Its number.</param>
/// <param name="Start">Seconds from its first sample.</param>
/// <param name="Seconds">The page's length.</param>
/// <param name="Columns">Pixels across.</param>
/// <param name="Channels">Indices into the montage, between commas.</param>
/// <param name="Montage">analysed, bipolar, average or recorded.</param>
/// <param name="LowHz">The high-pass, or a map's lowest frequency; 0 for none.</param>
/// <param name="HighHz">The low-pass, or a map's highest frequency; 0 for none.</param>
/// <param name="Denoise">Applies the analysis's notches.</param>
internal sealed record PageQuery(
    [FromRoute(Name = "recording")] int Recording,
    [FromQuery(Name = "start")] double Start,
    [FromQuery(Name = "seconds")] double Seconds,
    [FromQuery(Name = "columns")] int Columns,
    [FromQuery(Name = "channels")] string Channels,
    [FromQuery(Name = "montage")] string Montage = "analysed",
    [FromQuery(Name = "low_hz")] double LowHz = 0,
    [FromQuery(Name = "high_hz")] double HighHz = 0,
    [FromQuery(Name = "denoise")] bool Denoise = true
)
{
    public TimeRange Time => new(Start, Start + Seconds);

    public void Validate(double longestSeconds)
    {
        if (!(Math.Abs(Start) <= Limits.RecordingSeconds && Seconds >= 0.01 && Seconds <= longestSeconds))
            throw new InputException(
                FormattableString.Invariant($"This view shows 0.01 to {longestSeconds} s at a time. Zoom in or out.")
            );
        if (Columns is < 1 or > 4096)
            throw new InputException("A page has 1 to 4096 columns.");
        if (!(LowHz is >= 0 and <= Limits.RateHz && (HighHz == 0 || (HighHz > LowHz && HighHz <= Limits.RateHz))))
            throw new InputException("The band must run from a lower to a higher frequency. Change one of its ends.");
    }

    public int[] ChannelsOf(CleaningPlan plan, int most)
    {
        var channels = Channels
            .Split(',')
            .Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var index) ? index : -1)
            .ToArray();
        return channels.Length <= most && channels.All(index => index >= 0 && index < plan.Channels.Count)
            ? channels
            : throw new InputException($"Choose 1 to {most} of this montage's {plan.Channels.Count} channels.");
    }
}
