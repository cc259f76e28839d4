using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Settings;
using SozMap.Imaging.Inputs;

namespace SozMap.Imaging.Tests;

public sealed class InputTests : IDisposable
{
    private const string PlanHeader = "name\tentry_x\tentry_y\tentry_z\ttarget_x\ttarget_y\ttarget_z\n";
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData("1 Precentral_L 2001\r\n17 Hippocampus 4101\r\n\r\n")]
    [InlineData("#No. Label Name: R G B A\n\n0   Unknown  0 0 0 0\n17  Hippocampus   220 216 20  0\n")]
    [InlineData("# ITK-SnAP\n    0 0 0 0 0 0 0 \"Clear Label\"\n   17 255 0 0 1 1 1 \"Hippocampus\"\n")]
    [InlineData("17\tHippocampus\n")]
    [InlineData("17;Hippocampus;left\n")]
    [InlineData("\uFEFFName,Index\nHippocampus,17\n")]
    public void Look_up_tables_are_read_as_programs_write_them(string text)
    {
        Write("atlas.nii.txt", text);
        Assert.Equal("Hippocampus", AtlasNames.For(scratch["atlas.nii.gz"], null)[17]);
    }

    [Fact]
    public void Only_FreeSurfers_own_files_get_its_names()
    {
        Assert.Equal("ctx-rh-insula", AtlasNames.For(scratch["aparc+aseg.mgz"], null)[2035]);
        Assert.Empty(AtlasNames.For(scratch["brodmann.mgz"], null));
    }

    [Theory]
    [InlineData(PlanHeader + "A'\t-60.5\t10\t5\t-20\t10\t0\n")]
    [InlineData(
        "Plan of Monday\n\nElectrode;Entry X;Entry Y;Entry Z;Target X;Target Y;Target Z\nA’;-60,5;10;5;-20;10;0\n"
    )]
    [InlineData(PlanHeader + "A'\t-0.0605\t0.01\t0.005\t-0.02\t0.01\t0\n")]
    public void A_plan_is_read_as_people_save_it(string text)
    {
        var shaft = Assert.Single(PlanTable.Read(Write("plan.csv", text)));
        Assert.Equal(
            ("A'", "(-60.5, 10, 5)", "(-20, 10, 0)"),
            (shaft.Name, shaft.Entry.ToString(), shaft.Target.ToString())
        );
    }

    [Theory]
    [InlineData("A\t1\t2\t3\t1\t2\t3\n", "line 2: the entry of A is 0 mm")]
    [InlineData("A\t60\t2\t3\t1\t2\t3\na\t60\t9\t3\t1\t2\t3\n", "line 3: a is listed twice")]
    public void A_wrong_plan_is_refused_by_its_line(string rows, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => PlanTable.Read(Write("plan.tsv", PlanHeader + rows))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(TableSpace.Ras, 1, 2, 3)]
    [InlineData(TableSpace.Lps, -1, -2, 3)]
    [InlineData(TableSpace.Surface, 6, 8, 10)]
    public void Tables_are_brought_into_scanner_RAS(TableSpace space, double x, double y, double z)
    {
        File.WriteAllBytes(scratch["t1.mgh"], Samples.Mgh().Bytes);
        var input = new LocalizationInput
        {
            T1 = scratch["t1.mgh"],
            Electrodes = Write("e.tsv", "name\tx\ty\tz\nG1\t1\t2\t3\n"),
            Space = space,
        };
        Assert.InRange(input.Prepare().Request.Contacts[0].Position.DistanceTo(new(x, y, z)), 0, 1e-6);
    }

    [Fact]
    public void Surface_RAS_is_refused_with_a_T1_that_is_stored_otherwise()
    {
        File.WriteAllBytes(
            scratch["t1.nii.gz"],
            Files.NiftiWriter.Pack(new(new(4, 4, 4, Affine.Identity), new float[64]))
        );
        var rave = Write("e.csv", "Electrode,Coord_x,Coord_y,Coord_z,Label\n1,-55,10,20,LA1\n");
        AssertRefused(new() { T1 = scratch["t1.nii.gz"], Electrodes = rave }, SettingName.Freesurfer);
    }

    [Fact]
    public void A_space_that_the_table_contradicts_is_refused()
    {
        var table = Write("e.csv", "label,l,p,s\nLA1,20,5,-18\n");
        AssertRefused(
            new()
            {
                T1 = "t1.nii",
                Electrodes = table,
                Space = TableSpace.Ras,
            },
            "the table itself says LPS"
        );
    }

    [Fact]
    public void A_plan_says_its_frame_in_a_comment() =>
        Assert.Equal(
            new(-60, -10, 5),
            PlanTable
                .Read(Write("plan.tsv", "# CoordinateSystem = LPS\n" + PlanHeader + "A\t60\t10\t5\t20\t10\t0\n"))[0]
                .Entry
        );

    [Theory]
    [InlineData("L", true)]
    [InlineData("R", false)]
    public void Sides_are_judged_by_the_heads_midline_and_not_by_the_origin(string side, bool agrees)
    {
        var grid = new Grid(40, 40, 40, Affine.Scaling(5, 5, 5));
        float[] ball =
        [
            .. Enumerable
                .Range(0, grid.Count)
                .Select(i => grid.Position(i).DistanceTo(new(100, 100, 100)) < 70 ? 1f : 0),
        ];
        File.WriteAllBytes(scratch["t1.nii.gz"], Files.NiftiWriter.Pack(new(grid, ball)));
        var input = new LocalizationInput
        {
            T1 = scratch["t1.nii.gz"],
            Electrodes = Write("e.csv", $"name,x,y,z,hemisphere\nA1,60,100,100,{side}\n"),
        };
        if (agrees)
            Assert.Empty(input.Prepare().Request.Warnings);
        else
            AssertRefused(input, "other hemisphere");
    }

    [SharedTheory]
    [InlineData(TableSpace.Ras, true)]
    [InlineData(TableSpace.Surface, false)]
    public void A_real_table_in_surface_RAS_that_calls_itself_ACPC_gets_a_hint(TableSpace space, bool hinted)
    {
        var subject = new Files.FreeSurferSubject(SharedData.PathOf("imaging/sample_ecog"));
        var head = new Head(subject.T1, subject.Segmentation, null);
        var path = Write(
            "sub-1_space-ACPC_electrodes.tsv",
            File.ReadAllText(SharedData.PathOf("imaging/sample_ecog_electrodes.tsv"))
        );
        var table = Formats.ElectrodeTable.Read(
            path,
            space == TableSpace.Surface ? CoordinateFrame.SurfaceRas : null,
            head
        );
        Assert.Equal(
            hinted,
            head.BetterFrame(table)?.EndsWith($"{SettingName.Space} surface.", StringComparison.Ordinal) ?? false
        );
    }

    [Theory]
    [InlineData("Left-Cerebral-White-Matter", Tissue.White, null)]
    [InlineData("wm-lh-precentral", Tissue.White, null)]
    [InlineData("CC_Anterior", Tissue.White, null)]
    [InlineData("Right-Inf-Lat-Vent", Tissue.Fluid, null)]
    [InlineData("ctx_lh_S_pericallosal", Tissue.Grey, null)]
    [InlineData("ctx-lh-precuneus", Tissue.Grey, null)]
    [InlineData("ParaHippocampal_L", Tissue.Grey, null)]
    [InlineData("Hippocampus_L", Tissue.Grey, "the hippocampus")]
    [InlineData("ctx-rh-pericalcarine", Tissue.Grey, "the occipital cortex")]
    [InlineData("Postcentral_R", Tissue.Grey, "the sensorimotor cortex")]
    [InlineData("ctx-lh-unknown", Tissue.Unknown, null)]
    [InlineData("37", Tissue.Unknown, null)]
    public void A_regions_name_tells_its_tissue(string label, Tissue tissue, string? rippling) =>
        Assert.Equal((tissue, rippling), (Regions.TissueOf(label), Regions.RipplesWhenHealthy(label)));

    [Fact]
    public void Grey_matter_only_needs_tissues_and_keeps_the_unknown()
    {
        var table = Write(
            "e.tsv",
            "name\tx\ty\tz\tlabel\nA1\t1\t2\t3\tLeft-Amygdala\nA2\t4\t2\t3\tLeft-Cerebral-White-Matter\nA3\t7\t2\t3\tn/a\n"
        );
        Assert.Equal(
            ["A2"],
            new AnalysisSettings().WithElectrodes(table, greyMatterOnly: true, Assert.Fail).Cleaning.NotGrey
        );
        Assert.Throws<InputException>(() =>
            new AnalysisSettings().WithElectrodes(null, greyMatterOnly: true, Assert.Fail)
        );
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertRefused(LocalizationInput input, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(input.Prepare).Message, StringComparison.Ordinal);

    private string Write(string name, string text)
    {
        File.WriteAllText(scratch[name], text);
        return scratch[name];
    }
}
