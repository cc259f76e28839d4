namespace SozMap.Reporting.Parts;

internal static class AllParts
{
    public static IReadOnlyList<Type> Types { get; } =
    [
        .. typeof(AllParts).Assembly.GetTypes()
            .Where(type => type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(IReportPart)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal),
    ];
}
