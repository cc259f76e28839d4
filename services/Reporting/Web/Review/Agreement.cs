using SozMap.Signal;

namespace SozMap.Reporting.Web.Review;

/// <summary>Two reviewers' verdicts on the detected events that both judged.</summary>
/// <param name="First">A reviewer's name.</param>
/// <param name="Second">Another's.</param>
/// <param name="Both">Accepted by both.</param>
/// <param name="FirstOnly">Accepted by the first and rejected by the second.</param>
/// <param name="SecondOnly">The reverse.</param>
/// <param name="Neither">Rejected by both.</param>
/// <param name="Kappa">Cohen's; null when chance alone would give full agreement.</param>
internal sealed record Agreement(
    string First,
    string Second,
    int Both,
    int FirstOnly,
    int SecondOnly,
    int Neither,
    double? Kappa
)
{
    /// <summary>Events marked by hand stay out: their finder accepts them by definition.</summary>
    public static Agreement Of(Ballot first, Ballot second, int drawn)
    {
        var counts = Enumerable
            .Range(0, drawn)
            .CountBy(item => (first.Accepts(item), second.Accepts(item)))
            .ToDictionary();
        var both = Count(true, true);
        var firstOnly = Count(true, false);
        var secondOnly = Count(false, true);
        var neither = Count(false, false);
        return new(
            first.Name,
            second.Name,
            both,
            firstOnly,
            secondOnly,
            neither,
            CohensKappa.Of(both, firstOnly, secondOnly, neither)
        );

        int Count(bool one, bool other) => counts.GetValueOrDefault((one, other));
    }
}
