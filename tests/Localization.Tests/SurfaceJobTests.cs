using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Localization.Reconstruction;

namespace SozMap.Localization.Tests;

/// <summary>A shell script stands where the real tools would: these tests show how they are called, and no more.</summary>
public sealed class SurfaceJobTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData(
        SurfaceTool.Freesurfer,
        "recon-all",
        "-sd J -s subject -no-isrunning -i J/t1.nii.gz -autorecon1|-sd J -s subject -no-isrunning -autorecon2|-sd J -s subject -no-isrunning -autorecon3"
    )]
    [InlineData(
        SurfaceTool.Fastsurfer,
        "run_fastsurfer.sh",
        "--sd J --sid subject --t1 J/t1.nii.gz --seg_only|--sd J --sid subject --surf_only"
    )]
    [InlineData(SurfaceTool.Infant, "infant_recon_all", "--s subject --age 9")]
    public async Task Each_tool_is_called_in_its_stages(SurfaceTool tool, string program, string calls)
    {
        using var jobs = new SurfaceJobs(scratch.Root, keep: false);
        var recipe = SurfaceRecipe.For(tool, 9, jobs.Folder("job"));
        Assert.True(
            await jobs.WaitAsync(
                "job",
                Scripted(recipe, $"test -s {recipe.Input} && echo \"$*\" >> \"$SUBJECTS_DIR/../calls\""),
                [1],
                default
            )
        );
        Assert.Equal(
            (program, calls),
            (
                recipe.Program,
                string.Join('|', File.ReadAllLines(scratch["calls"]))
                    .Replace(jobs.Folder("job"), "J", StringComparison.Ordinal)
            )
        );
        jobs.Release("job");
        Assert.False(Directory.Exists(jobs.Folder("job")));
    }

    [Theory]
    [InlineData(256, false)]
    [InlineData(288, true)]
    public void Recon_all_is_told_to_crop_a_wide_T1(int voxels, bool crops)
    {
        var recipe = SurfaceRecipe.For(
            SurfaceTool.Freesurfer,
            null,
            "job",
            new(176, voxels, 256, Imaging.Affine.Identity)
        );
        Assert.Equal(crops, recipe.Stages[0].Contains("-cw256"));
    }

    [Fact]
    public async Task A_failed_job_resumes_at_the_stage_that_failed()
    {
        using var jobs = new SurfaceJobs(scratch.Root, keep: true);
        var recipe = Scripted(
            new(
                "",
                scratch["job/t1"],
                [
                    ["one"],
                    ["two"],
                ]
            ),
            "echo $1 >> ../calls; test $1 = one -o -e ../mended"
        );
        Assert.Contains(
            "exit code 1",
            (await Assert.ThrowsAsync<InputException>(() => jobs.WaitAsync("job", recipe, [1], default))).Message,
            StringComparison.Ordinal
        );
        File.WriteAllText(scratch["mended"], "");
        Assert.True(await jobs.WaitAsync("job", recipe, [1], default));
        Assert.Equal(["one", "two", "two"], File.ReadAllLines(scratch["calls"]));
    }

    [Fact]
    public async Task A_job_outlives_the_message_that_started_it()
    {
        using var jobs = new SurfaceJobs(scratch.Root, keep: true) { Patience = TimeSpan.FromMilliseconds(30) };
        var recipe = Scripted(
            new(
                "",
                scratch["job/t1"],
                [
                    ["one"],
                ]
            ),
            "echo $1 >> ../calls; until test -e ../go; do sleep 0.02; done"
        );
        Assert.False(await jobs.WaitAsync("job", recipe, [1], default));
        File.WriteAllText(scratch["go"], "");
        for (var done = false; !done; )
            done = await jobs.WaitAsync("job", recipe, [1], default);
        Assert.Equal(["one"], File.ReadAllLines(scratch["calls"]));
    }

    [Fact]
    public async Task A_missing_tool_is_named()
    {
        using var jobs = new SurfaceJobs(scratch.Root, keep: true);
        var error = await Assert.ThrowsAsync<InputException>(() =>
            jobs.WaitAsync(
                "job",
                new(
                    scratch["absent"],
                    scratch["job/t1"],
                    [
                        [],
                    ]
                ),
                [1],
                default
            )
        );
        Assert.Contains("absent is not on the PATH", error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private static SurfaceRecipe Scripted(SurfaceRecipe recipe, string script) =>
        recipe with
        {
            Program = "sh",
            Stages = [.. recipe.Stages.Select(arguments => (string[])["-c", script, "tool", .. arguments])],
        };
}
