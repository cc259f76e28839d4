using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The picture under the headline: the score along every electrode.</summary>
internal static class Overview
{
    public static Blocks Of(ReportContext context)
    {
        var ranking = context.Ranking;
        var blocks = new Blocks();
        if (ranking.Verdict.Basis == ScoreBasis.None)
            return blocks;
        var scores = new double?[ranking.Channels.Count];
        for (var i = 0; i < scores.Length; i++)
            scores[i] = ranking.Channels[i].Score;
        var map =
            ranking.Verdict.Basis == ScoreBasis.DetectorRate
                ? new ShaftMap("Detections", EventNames.PerMinute, scores, 1, ranking.Verdict.Area)
                : new("Score", "", scores, 1, ranking.Verdict.Area);
        return blocks.Figure(
            new ShaftMaps(context.Implant).Wide(map, "Each channel's score, along its electrode"),
            (context.Implant.IsNumbered ? "Each bar is an electrode, with contact numbers above. " : "")
                + "Darker channels are more suspect"
                + (ranking.Verdict.ClearFocus ? "; those of the area are outlined." : ", but they make no clear focus.")
                + (ranking.Channels.Any(channel => !channel.IsGood) ? " Grey ones were left out." : "")
        );
    }
}
