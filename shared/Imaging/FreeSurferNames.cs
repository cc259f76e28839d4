namespace SozMap.Imaging;

/// <summary>
/// FreeSurfer's names for the labels of aseg and of the Desikan-Killiany parcellation, so that it need not be
/// installed.
/// </summary>
public static class FreeSurferNames
{
    private static readonly (int Left, int Right, string Name)[] Paired =
    [
        (2, 41, "Cerebral-White-Matter"),
        (3, 42, "Cerebral-Cortex"),
        (4, 43, "Lateral-Ventricle"),
        (5, 44, "Inf-Lat-Vent"),
        (7, 46, "Cerebellum-White-Matter"),
        (8, 47, "Cerebellum-Cortex"),
        (10, 49, "Thalamus"),
        (11, 50, "Caudate"),
        (12, 51, "Putamen"),
        (13, 52, "Pallidum"),
        (17, 53, "Hippocampus"),
        (18, 54, "Amygdala"),
        (26, 58, "Accumbens-area"),
        (28, 60, "VentralDC"),
        (30, 62, "vessel"),
        (31, 63, "choroid-plexus"),
    ];

    private static readonly (int Label, string Name)[] Midline =
    [
        (14, "3rd-Ventricle"),
        (15, "4th-Ventricle"),
        (16, "Brain-Stem"),
        (24, "CSF"),
        (72, "5th-Ventricle"),
        (77, "WM-hypointensities"),
        (80, "non-WM-hypointensities"),
        (85, "Optic-Chiasm"),
        (251, "CC_Posterior"),
        (252, "CC_Mid_Posterior"),
        (253, "CC_Central"),
        (254, "CC_Mid_Anterior"),
        (255, "CC_Anterior"),
    ];

    private static readonly string[] Cortex =
    [
        "unknown",
        "bankssts",
        "caudalanteriorcingulate",
        "caudalmiddlefrontal",
        "corpuscallosum",
        "cuneus",
        "entorhinal",
        "fusiform",
        "inferiorparietal",
        "inferiortemporal",
        "isthmuscingulate",
        "lateraloccipital",
        "lateralorbitofrontal",
        "lingual",
        "medialorbitofrontal",
        "middletemporal",
        "parahippocampal",
        "paracentral",
        "parsopercularis",
        "parsorbitalis",
        "parstriangularis",
        "pericalcarine",
        "postcentral",
        "posteriorcingulate",
        "precentral",
        "precuneus",
        "rostralanteriorcingulate",
        "rostralmiddlefrontal",
        "superiorfrontal",
        "superiorparietal",
        "superiortemporal",
        "supramarginal",
        "frontalpole",
        "temporalpole",
        "transversetemporal",
        "insula",
    ];

    public static IReadOnlyDictionary<int, string> All { get; } =
        Paired
            .SelectMany(pair => new[] { (pair.Left, "Left-" + pair.Name), (pair.Right, "Right-" + pair.Name) })
            .Concat(Midline)
            .Concat(
                Cortex.SelectMany((name, i) => new[] { (1000 + i, "ctx-lh-" + name), (2000 + i, "ctx-rh-" + name) })
            )
            .ToDictionary();
}
