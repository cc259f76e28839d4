using SozMap.Contracts.Findings;
using SozMap.Reporting.Page;
using SozMap.Reporting.Parts.Validations;
using static SozMap.Reporting.Parts.Cohorts.CohortReport;

namespace SozMap.Reporting.Parts.Cohorts;

/// <summary>The sections of the cohort report. Each is left out when the input has nothing for it.</summary>
internal sealed class CohortSections(Cohort cohort)
{
    private const int MostStrips = 20;
    private const string StripCaption =
        "Small dots are patients (up to 300). The dark dot and line are their mean and its 95% interval.";
    private readonly List<CohortMean> aucs = Ranked(cohort, CohortMean.Auc);
    private readonly List<CohortMean> youdens = Ranked(cohort, CohortMean.Youden);

    /// <summary>The marker that is shown in detail.</summary>
    private string? Best => (aucs.FirstOrDefault() ?? youdens.FirstOrDefault())?.Marker;

    public IEnumerable<ReportSection> All() =>
        new (string Id, string Title, CohortSection Body)[]
        {
            ("markers", "Markers", Markers()),
            ("rules", "Area rules", Rules()),
            ("channels", "Groups of channels", Channels()),
            ("outcome", "Outcome", Outcome()),
            ("sites", "Sites", Sites()),
            ("patients", "Patients", Patients()),
        }
            .Where(section => section.Body.Figures.Count > 0 || section.Body.Tables.Any(table => table.Rows.Count > 0))
            .Select(section =>
                ReportSection.Of<CohortSectionView, CohortSection>(section.Id, section.Title, section.Body)
            );

    private static CohortTable Tests(string heading, IEnumerable<Comparison> tests, string note) =>
        new(
            heading,
            3,
            ["Of", "Compared", "Test", "n", "Medians", "p", "Adjusted p"],
            [
                .. tests.Select(test =>
                    new[]
                    {
                        (test.Marker ?? test.Rule) is null
                            ? Title(test.Measure)
                            : Name(test.Marker, test.Rule)
                                + (
                                    test.Question is Question.Channels or Question.WithinPatients
                                        ? ""
                                        : $": {Title(test.Measure)}"
                                ),
                        string.Join(" vs ", test.Sides.Select(side => side.Name))
                            + (test.Group == CohortMean.Everyone ? "" : $", {test.Group} only"),
                        test.Result.Test,
                        test.Sides.Count > 4
                            ? $"{test.Sides.Sum(side => side.Count)}"
                            : string.Join(
                                ", ",
                                test.Sides.Select(side => side.Count).Take(test.Result.Test == "signed-rank" ? 1 : 4)
                            ),
                        test.Sides.Count > 4
                            ? ""
                            : string.Join(
                                ", ",
                                test.Sides.Select(side =>
                                    test.Question is Question.Channels or Question.WithinPatients
                                        ? Words.Number(side.Median)
                                        : StatisticsText.Fraction(side.Median)
                                )
                            ),
                        StatisticsText.P(test.Result.P),
                        StatisticsText.P(test.AdjustedP),
                    }
                ),
            ],
            note
        );

    private IEnumerable<Comparison> Asked(Question question, string? measure = null) =>
        cohort.Comparisons.Where(test => test.Question == question && (measure ?? test.Measure) == test.Measure);

    private CohortSection Markers()
    {
        if (aucs.Count == 0)
            return new(
                [],
                [
                    Tests(
                        "Marker against marker",
                        Asked(Question.Markers, CohortMean.Youden),
                        "tests.tsv also compares sensitivity and specificity."
                    ),
                ]
            );
        List<CohortFigure> figures =
        [
            new(
                CohortFigures.Strips(cohort, [.. aucs.Take(MostStrips)], CohortMean.Auc),
                $"AUC against {cohort.Against.Noun()}; 0.5 is chance. {StripCaption}"
            ),
        ];
        if (cohort.Curves.Count > 0)
            figures.Add(
                new(
                    CohortFigures.Curves(cohort, aucs.Take(14)),
                    "Mean ROC curves: the patients' sensitivity, averaged at each specificity."
                )
            );
        var groups = cohort
            .Means.Select(mean => mean.Group)
            .Intersect([CohortMean.Everyone, CohortMean.SeizureFree, CohortMean.NotSeizureFree])
            .ToList();
        return new(
            figures,
            [
                new(
                    "Mean AUC",
                    1,
                    ["Marker", .. groups.Select(Title)],
                    [
                        .. aucs.Select(auc =>
                            (string[])[Name(auc.Marker, null), .. groups.Select(group => Counted(group, auc))]
                        ),
                    ],
                    "A resection is known to have held the focus only in those who became seizure-free."
                ),
                Tests(
                    "The best marker against the others",
                    Asked(Question.Markers, CohortMean.Auc).Where(test => test.Sides.Any(side => side.Name == Best)),
                    "tests.tsv has every pair."
                ),
            ]
        );
    }

    private string Counted(string group, CohortMean like) =>
        Find(cohort, group, like, like.Measure) is { } mean
            ? $"{Mean(mean)}, n = {mean.Patients}"
            : StatisticsText.Undefined;

    private CohortSection Rules()
    {
        var shown =
            youdens.Count <= MostStrips
                ? youdens
                :
                [
                    .. youdens
                        .Where(
                            (mean, place) =>
                                mean.Marker == Best || youdens.FindIndex(other => other.Marker == mean.Marker) == place
                        )
                        .Take(MostStrips),
                ];
        string Of(CohortMean row, string measure) => Mean(Find(cohort, CohortMean.Everyone, row, measure));
        return shown.Count == 0
            ? new([], [])
            : new(
                [
                    new(
                        CohortFigures.Strips(cohort, shown, CohortMean.Sensitivity, CohortMean.Specificity),
                        $"Areas against {cohort.Against.Noun()}, from the highest mean Youden's index down. "
                            + $"{StripCaption}"
                    ),
                ],
                [
                    new(
                        null,
                        1,
                        ["Area", "Patients", "Sensitivity", "Specificity", "Youden"],
                        [
                            .. shown.Select(row =>
                                new[]
                                {
                                    Name(row.Marker, row.Rule),
                                    $"{row.Patients}",
                                    Of(row, CohortMean.Sensitivity),
                                    Of(row, CohortMean.Specificity),
                                    Mean(row),
                                }
                            ),
                        ],
                        "means.tsv has every marker and rule, also by outcome and site."
                    ),
                    Tests(
                        "Rule against rule",
                        Asked(Question.Rules)
                            .Where(test =>
                                test.Marker == Best
                                && test.Group == CohortMean.Everyone
                                && (youdens.Count <= 4 || test.Measure == CohortMean.Youden)
                            ),
                        "tests.tsv has every marker and measure."
                    ),
                ]
            );
    }

    private CohortSection Channels() =>
        new(
            cohort.Groups.Count == 0
                ? []
                :
                [
                    new(
                        CohortFigures.Boxes(cohort.Groups),
                        $"All patients' channels inside and outside {cohort.Against.Noun()}, with their "
                            + "number. Boxes span the quartiles around the median, "
                            + "and lines the 5th to the 95th percentile."
                    ),
                ],
            [
                Tests(
                    "Channels pooled",
                    Asked(Question.Channels),
                    "These tests treat channels as independent, which those of one patient are not, "
                        + "so their p-values are too small."
                ),
                Tests(
                    "Patient by patient",
                    Asked(Question.WithinPatients),
                    "Each patient's mean inside against their own mean outside."
                ),
            ]
        );

    private CohortSection Outcome()
    {
        static string Free(int free, int others, Proportion? share) =>
            share is null ? StatisticsText.Undefined : $"{free} of {free + others}: {StatisticsText.Share(share)}";
        return new(
            [],
            [
                new(
                    "Does removing the area go with freedom from seizures?",
                    1,
                    [
                        "Area",
                        "Seizure-free when all was resected",
                        "Seizure-free otherwise",
                        "No area",
                        "p",
                        "Adjusted p",
                    ],
                    [
                        .. cohort.Outcomes.Select(outcome =>
                            new[]
                            {
                                Name(outcome.Marker, outcome.Rule),
                                Free(outcome.Counts.Tp, outcome.Counts.Fp, outcome.FreeWhenResected),
                                Free(outcome.Counts.Fn, outcome.Counts.Tn, outcome.FreeOtherwise),
                                $"{outcome.WithoutArea}",
                                StatisticsText.P(outcome.Result.P),
                                StatisticsText.P(outcome.AdjustedP),
                            }
                        ),
                    ],
                    "Fisher's exact test. Patients in whom the rule draws no area are left out of it. "
                        + "outcomes.tsv has the counts."
                ),
                Tests(
                    "The match by outcome",
                    Asked(Question.Outcome, aucs.Count > 0 ? CohortMean.Auc : CohortMean.Youden),
                    ""
                ),
            ]
        );
    }

    private CohortSection Sites()
    {
        var best = aucs.FirstOrDefault() ?? youdens.FirstOrDefault();
        var sites = cohort
            .Means.Select(mean => mean.Group)
            .Distinct()
            .Except([CohortMean.Everyone, CohortMean.SeizureFree, CohortMean.NotSeizureFree]);
        return best is null
            ? new([], [])
            : new(
                [],
                [
                    new(
                        null,
                        1,
                        ["Site", $"{Name(best.Marker, best.Rule)}: mean {Title(best.Measure)}"],
                        [.. sites.Select(site => new[] { site["site ".Length..], Counted(site, best) })],
                        ""
                    ),
                    Tests("Between sites", Asked(Question.Sites, best.Measure), ""),
                ]
            );
    }

    private CohortSection Patients()
    {
        var best = youdens.Find(mean => mean.Marker == Best);
        string[] Row(CohortPatient patient, PatientRow? row) =>
            [
                patient.Site is null ? patient.Name : $"{patient.Name} ({patient.Site})",
                patient.SeizureFree switch
                {
                    true => "yes",
                    false => "no",
                    null => StatisticsText.Undefined,
                },
                .. new[] { row?.Counts?.Tp, row?.Counts?.Tn, row?.Counts?.Fp, row?.Counts?.Fn }.Select(count =>
                    count is null ? StatisticsText.Undefined : $"{count}"
                ),
                StatisticsText.Share(row?.Counts?.Sensitivity),
                StatisticsText.Share(row?.Counts?.Specificity),
                StatisticsText.Fraction(row?.Counts?.Youden),
                StatisticsText.Fraction(row?.Auc),
            ];
        return best is null
            ? new([], [])
            : new(
                [],
                [
                    new(
                        Name(best.Marker, best.Rule),
                        2,
                        [
                            "Patient",
                            "Seizure-free",
                            "TP",
                            "TN",
                            "FP",
                            "FN",
                            "Sensitivity",
                            "Specificity",
                            "Youden",
                            "AUC",
                        ],
                        [
                            .. cohort.Patients.Select(patient =>
                                Row(
                                    patient,
                                    patient.Rows.FirstOrDefault(row =>
                                        row.Marker == best.Marker && row.Rule == best.Rule
                                    )
                                )
                            ),
                        ],
                        "patients.tsv has every marker and rule."
                    ),
                ]
            );
    }
}
