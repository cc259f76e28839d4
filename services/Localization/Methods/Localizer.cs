using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;
using SozMap.Imaging.Drawing;
using SozMap.Imaging.Files;
using SozMap.Localization.Methods.Alignment;
using SozMap.Localization.Methods.Anatomy;
using SozMap.Localization.Methods.Contacts;
using SozMap.Localization.Methods.Pictures;
using SozMap.Localization.Methods.Volumes;
using SozMap.Methods;
using SozMap.Signal;

namespace SozMap.Localization.Methods;

/// <summary>A request's images. All but the CT are in the T1's frame.</summary>
internal sealed record Scans(CtScan? Ct, Volume? T1, Volume? Atlas, Volume? Mask, Surface? Pial);

/// <summary>What the images show, before names and labels.</summary>
/// <param name="Registration">Null when there was nothing to register.</param>
/// <param name="Shafts">In the CT's frame; null when a table gives the contacts.</param>
/// <param name="Brain">In the frame of the result.</param>
internal sealed record Survey(Registration? Registration, FoundShafts? Shafts, Mask? Brain);

internal sealed record Localized(Implantation Implantation, List<Picture> Pictures, Dictionary<string, byte[]> Files);

/// <summary>The steps of a localization, in order, with independent ones side by side.</summary>
internal sealed class Localizer(LocalizationRequest request, Workers workers, CancellationToken cancellation)
{
    /// <param name="scans">The images.</param>
    /// <param name="known">An earlier registration of the same two.</param>
    public async Task<Survey> SurveyAsync(Scans scans, Registration? known)
    {
        var ct = scans.Ct;
        var t1 = scans.T1;
        var registering = Run(() =>
            t1 is not null && CtScan.InHounsfieldUnits(t1.SortedSample())
                ? throw new InputException(
                    "The image given as the T1 is a CT: its values are Hounsfield units. "
                        + $"Give the MRI with {SettingName.T1}."
                )
                : known ?? (ct is null || t1 is null || request.Aligned ? null : RigidRegistration.Register(ct, t1))
        );
        var stripped = scans.Mask is null ? null : await Run(() => IntracranialMask.FromStripped(scans.Mask));
        var inCt = stripped is null
            ? null
            : stripped with
            {
                Grid = stripped.Grid.Moved(ToResult(await registering).Inverse()),
            };
        var finding = Run(() =>
            request is { Contacts: null, RegisterOnly: false } ? ContactFinder.Find(ct!, inCt) : null
        );
        var masking = Run(() => stripped ?? (t1 is null ? null : IntracranialMask.FromT1(t1)));
        await Task.WhenAll(registering, finding, masking);
        var registration = await registering;
        var shafts = await finding;
        var brain = await masking;
        var skull =
            stripped is not null || ct is null
                ? null
                : shafts?.Mask
                    ?? await Run(() =>
                        IntracranialMask.FromCt(ct, ThinMetal.Find(ct.Volume).Select(point => point.Position))
                    );

        // A brain fills most of its skull. Less means that the MRI's contrast or shading misled the mask, which would
        // put contacts outside it.
        if (skull is not null && (brain?.Millilitres ?? 0) < 0.7 * skull.Millilitres)
            brain = skull with { Grid = skull.Grid.Moved(ToResult(registration)) };
        return new(registration, shafts, brain);
    }

    public async Task<Localized> FinishAsync(Scans scans, Survey survey)
    {
        var toResult = ToResult(survey.Registration);
        var ct = scans.Ct?.Volume.Moved(toResult);
        var t1 = scans.T1;
        var resampling = Run(() =>
            ct is null || t1 is null ? null : NiftiWriter.Pack(Rounded(ct.Resampled(t1.Grid, scans.Ct!.Background)))
        );
        List<string> warnings = [.. request.Warnings, .. Doubts(survey, toResult)];
        var depths = await Run(() => survey.Brain?.Depths());
        var chains = survey.Shafts?.Chains.ConvertAll(chain =>
            chain with
            {
                Beads = chain.Beads.ConvertAll(bead => bead with { Position = toResult.Apply(bead.Position) }),
            }
        )
            ?? [];
        var (contacts, shafts) = await Run(() =>
            new ContactTable(request, ct, scans.Atlas, depths, warnings).Make(chains)
        );
        var surface = scans.Pial ?? (depths is null ? null : await Run(() => PlainSurface.Around(depths)));
        var pictures = await DrawAsync(
            ct,
            t1,
            surface,
            contacts,
            shafts,
            survey.Shafts?.Metal.ConvertAll(toResult.Apply)
        );

        Dictionary<string, byte[]> files = [];
        if (await resampling is { } resampled)
            files[AnatomyFiles.Ct] = resampled;
        if (surface is not null)
            files[AnatomyFiles.Brain] = await Run(() => Gifti.Write(surface));
        var implantation = new Implantation
        {
            Frame = t1 is null ? Frame.Ct : Frame.T1,
            Contacts = contacts,
            Shafts = shafts,
            Registration = survey.Registration,
            Files = [.. files.Keys],
            Methods = [.. Sentences(scans, survey)],
            Warnings = warnings,
        };
        return new(implantation, pictures, files);
    }

    private static Affine ToResult(Registration? registration) =>
        registration is null ? Affine.Identity : Affine.FromRows(registration.CtToT1);

    private static Volume Rounded(Volume volume)
    {
        System.Numerics.Tensors.TensorPrimitives.Round<float>(volume.Values, volume.Values);
        return volume;
    }

    private static IEnumerable<string> Doubts(Survey survey, Affine toResult)
    {
        if (survey.Registration is { Sharpness: < RigidRegistration.GoodSharpness and var sharpness })
            yield return $"The registration is weak (sharpness {sharpness:0.00}). Judge it by the overlay before using any coordinate.";
        foreach (var middle in survey.Shafts?.Unresolved ?? [])
            yield return $"A line of metal through {toResult.Apply(middle)} shows no separate contacts, and is left out. "
                + $"If it is a shaft, give its contacts with {SettingName.Add}.";
    }

    private async Task<List<Picture>> DrawAsync(
        Volume? ct,
        Volume? t1,
        Surface? surface,
        List<Contact> contacts,
        List<Shaft> shafts,
        List<Point3>? metal
    )
    {
        var points = contacts.ConvertAll(contact => contact.Position);
        var lines = shafts
            .Where(shaft => shaft.PitchMm is not null)
            .Take(AnatomyLimits.Shafts)
            .Select(shaft =>
                (
                    shaft.Name,
                    Points: contacts
                        .FindAll(contact => contact.Group == shaft.Name)
                        .ConvertAll(contact => contact.Position)
                )
            )
            .Where(line => line.Points.Count > 1 && line.Points.Max(Axis.Straight(line.Points).Distance) < 8)
            .ToList();
        var lengthMm = Math.Min(
            200,
            Math.Ceiling(lines.Select(line => line.Points[0].DistanceTo(line.Points[^1])).DefaultIfEmpty().Max()) + 35
        );
        var scan = await Run(() => new ScanPictures(ct, t1, surface, points));
        Func<IEnumerable<Picture>>[] figures =
        [
            scan.Projections,
            scan.Overlays,
            () => surface is null ? [] : BrainPictures.Draw(surface, points),
            () => metal is null || lines.Count == 0 ? [] : scan.Clusters(metal, lines.ConvertAll(line => line.Points)),
            () => lines.SelectMany(line => scan.Along(line.Name, line.Points, lengthMm)),
        ];
        return
        [
            .. (await workers.MapAsync(figures.Length, i => figures[i]().ToList(), cancellation)).SelectMany(pictures =>
                pictures
            ),
        ];
    }

    private IEnumerable<string> Sentences(Scans scans, Survey survey)
    {
        if (survey.Shafts is { } found)
        {
            var region =
                found.Mask is null ? "anywhere in the image"
                : request.Images.ContainsKey(ImageRoles.Mask) ? "inside FreeSurfer's brain mask"
                : "inside the skull";
            yield return $"Thin, bright voxels {region} were grouped into shafts by a 3D Hough transform and a Gaussian mixture. Contacts were found by stepping along "
                + "each shaft at its measured pitch and taking centres of mass (after Cai et al. "
                + "2022), in the CT's own voxels.";
        }
        if (request.Contacts is not null || request.Added.Count > 0)
            yield return $"The positions of {(request.Contacts ?? request.Added).Count} contacts were taken from a table.";
        if (survey.Registration is not null)
            yield return "The CT was registered rigidly to the T1 by normalised mutual information, leaving metal out.";
        else if (scans is { Ct: not null, T1: not null })
            yield return "The CT was taken to lie in the T1's frame already.";
        if (request.Plan.Count > 0 && survey.Shafts is not null)
            yield return "Each shaft was named after the nearest planned trajectory.";
        if (scans.Atlas is not null && !request.RegisterOnly)
            yield return "A contact's label is the atlas's commonest around it, or else the nearest within 2 mm (10 mm for grids and strips).";
        if (scans.Pial is not null)
            yield return "The brain is drawn from its pial surfaces.";
        else if (survey.Brain is not null)
            yield return "The brain is drawn as a plain surface around its mask, without gyri.";
    }

    private Task<T> Run<T>(Func<T> step) => workers.RunAsync(step, cancellation);
}
