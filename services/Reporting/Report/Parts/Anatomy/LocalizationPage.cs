using SozMap.Contracts.Anatomy;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Anatomy;

/// <summary>The report of `localize`.</summary>
internal sealed class LocalizationPage(
    LocalizationRequest request,
    Implantation implantation,
    IReadOnlyList<Picture> pictures
)
{
    private const string Sides =
        "L and R are the patient's left and right; A, P, S and I are front, back, top and bottom.";
    private readonly IReadOnlyList<Contact> contacts = implantation.Contacts;

    public static string FrameOf(Implantation implantation) =>
        $"scanner RAS millimetres of the {(implantation.Frame == Frame.T1 ? "T1" : "CT")}";

    public static string Headline(LocalizationRequest request, Implantation implantation)
    {
        if (request.RegisterOnly)
            return "The CT was registered to the T1. No contacts were sought.";
        var doubtful = implantation.Contacts.Count(contact => contact.Doubt is not null);
        return $"{Words.Count(implantation.Contacts.Count, "contact")} on {Words.Count(implantation.Shafts.Count, "electrode")}, "
            + (
                request.Contacts is not null ? "taken from a table"
                : request.Added.Count > 0 ? $"of which {request.Added.Count} came from a table"
                : "found in the CT"
            )
            + (doubtful == 0 ? "." : $"; {doubtful} {(doubtful == 1 ? "is" : "are")} doubtful.");
    }

    public static string Mm(double? value, int decimals = 2) =>
        value is { } mm
            ? (Math.Round(mm, decimals) + 0).ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture)
            : Words.Missing;

    public Task<string> RenderAsync()
    {
        (string Id, string Title, Blocks Body)[] sections = request.RegisterOnly
            ? [("registration", "Registration", Registration())]
            :
            [
                ("doubts", "Doubtful contacts", Doubts()),
                ("views", "Where they lie", Views()),
                ("registration", "Registration", Registration()),
                ("shafts", "Along each shaft", Shafts()),
                ("quality", "Geometry", Quality()),
                ("contacts", "All contacts", All()),
            ];
        sections =
        [
            .. sections,
            ("methods", "Methods", new Blocks().Paragraph(string.Join(' ', implantation.Methods))),
        ];
        var summary = new Blocks().Paragraph(
            $"Coordinates are {FrameOf(implantation)}: x grows to the right, y forwards and z upwards. "
                + "On a shaft, contact 1 is the deepest."
        );
        if (request is { Contacts: null, RegisterOnly: false, Plan: [], Renames.Count: 0 })
            summary.Paragraph(
                "The shafts are lettered from front to back. "
                    + "To match a recording, give them their clinical names with --rename or --plan."
            );
        return new ReportPage
        {
            Title = "Electrode localization",
            Headline = Headline(request, implantation),
            Summary = Html.Fragment<BlockList, Blocks>(summary),
            Caveat =
                "Check every shaft against its slice, and the registration against its overlay, "
                + "before using a coordinate.",
            Sections =
            [
                .. sections
                    .Where(section => section.Body.Items.Count > 0)
                    .Select(section => ReportSection.Of<BlockList, Blocks>(section.Id, section.Title, section.Body)),
            ],
            Warnings = implantation.Warnings,
            Footnote =
                "Localization "
                + $"{request.Ref.Id}{(request.Corrects is { } earlier ? $", which corrects {earlier}" : "")}.",
        }.RenderAsync();
    }

    private Blocks Doubts() =>
        contacts.Where(contact => contact.Doubt is not null).ToList() is [_, ..] doubtful
            ? new Blocks()
                .Table(
                    [new("Why"), new("Contacts")],
                    doubtful
                        .SelectMany(contact => contact.Doubt!.Split("; "), (contact, why) => (contact.Name, Why: why))
                        .GroupBy(doubt => doubt.Why, doubt => doubt.Name)
                        .Select(names => new[] { names.Key, Words.List(names) })
                )
                .Note("To correct one, edit a copy of electrodes.tsv and run localize again with --electrodes.")
            : new();

    private Blocks Views()
    {
        var blocks = new Blocks();
        Show(blocks, PictureKind.Brain, $"The contacts, seen through the brain. Doubtful ones are amber. {Sides}");
        Show(
            blocks,
            PictureKind.Projection,
            "The CT's brightest voxel along each line of sight, with a dot on each contact. "
                + "A row of beads without dots is a shaft that was missed."
        );
        return Show(
            blocks,
            PictureKind.Clusters,
            "The thin metal that was clustered, coloured by shaft. Grey was left out, as bolts, leads and cables are."
        );
    }

    private Blocks Registration()
    {
        var blocks = new Blocks();
        if (implantation.Registration is { } fit)
            blocks.Paragraph(
                $"Normalised mutual information is {Mm(fit.Information, 3)}. "
                    + $"A slip of 4 mm would lose {Words.Percent(fit.Sharpness)} of what the images share."
            );
        return Show(
            blocks,
            PictureKind.Overlay,
            "The outline of the CT's bone, in orange, on the T1. "
                + "It should follow the dark band of the skull all round, and nowhere cut the brain."
        );
    }

    private Blocks Shafts() =>
        new Blocks().Figures(
            [
                .. pictures
                    .Where(picture => picture.Kind is PictureKind.AlongShaftCt or PictureKind.AlongShaftT1)
                    .GroupBy(picture => picture.Title)
                    .Select(shaft =>
                        ContactFigures.AlongShaft(
                            [.. shaft],
                            [.. contacts.Where(contact => contact.Group == shaft.Key)]
                        )
                    ),
            ],
            "A slice 16 mm high along each shaft, with its tip on the left. Doubtful contacts are amber."
        );

    private Blocks Quality()
    {
        string[] Row(string name, Shaft? shaft, List<Contact> own) =>
            [
                name,
                $"{own.Count}",
                Mm(shaft?.PitchMm),
                Mm(own.Average(contact => contact.AxisDistanceMm)),
                Mm(own.Max(contact => contact.AxisDistanceMm)),
                Mm(
                    own.Select(contact => contact.SpacingErrorMm)
                        .OfType<double>()
                        .Average(error => (double?)Math.Abs(error))
                ),
                .. request.Plan.Count > 0 ? new[] { Mm(shaft?.PlanDistanceMm, 1), shaft?.Model ?? Words.Missing } : [],
            ];
        Column[] columns =
        [
            new("Electrode"),
            new("Contacts", ColumnKind.Number),
            new("Pitch", ColumnKind.Number),
            new("From the axis, mean", ColumnKind.Number),
            new("From the axis, most", ColumnKind.Number),
            new("Spacing error, mean", ColumnKind.Number),
            .. request.Plan.Count > 0
                ? new Column[] { new("Tip from its target", ColumnKind.Number), new("Model") }
                : [],
        ];
        return new Blocks()
            .Table(
                columns,
                implantation
                    .Shafts.Select(shaft =>
                        Row(shaft.Name, shaft, [.. contacts.Where(contact => contact.Group == shaft.Name)])
                    )
                    .Append(Row("All", null, [.. contacts]))
            )
            .Note(
                "In millimetres (Cai et al. 2022). The axis is a straight line, so a bent shaft lies far "
                    + "from it even when every contact is right. Grids and strips have none."
            );
    }

    private Blocks All()
    {
        var labelled = contacts.Any(contact => contact.Label is not null);
        return new Blocks().Table(
            [
                new("Contact"),
                new("x", ColumnKind.Number),
                new("y", ColumnKind.Number),
                new("z", ColumnKind.Number),
                .. labelled ? new Column[] { new("Region"), new("Tissue") } : [],
            ],
            contacts.Select(contact =>
                (string[])
                    [
                        contact.Name,
                        Mm(contact.Position.X, 1),
                        Mm(contact.Position.Y, 1),
                        Mm(contact.Position.Z, 1),
                        .. labelled
                            ? new[]
                            {
                                contact.Label ?? Words.Missing,
                                LocalizationFiles.Word(contact.Tissue) ?? Words.Missing,
                            }
                            : [],
                    ]
            )
        );
    }

    private Blocks Show(Blocks blocks, PictureKind kind, string caption) =>
        pictures.Where(picture => picture.Kind == kind).ToList() is [_, ..] shown
            ? blocks.Figure(ContactFigures.Views(shown, contacts, caption), caption)
            : blocks;
}
