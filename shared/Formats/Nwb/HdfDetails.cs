using System.Reflection;
using PureHDF;

namespace SozMap.Formats.Nwb;

/// <summary>
/// What PureHDF knows and does not publish. It hands over big-endian numbers unswapped, and reads any other file that
/// a data set names, which for an upload would be the server's. If a later version renames a member, nothing is read.
/// </summary>
internal static class HdfDetails
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>For integers and floats.</summary>
    public static bool IsBigEndian(IH5DataType type) =>
        Member(Member(Member(type, "_dataType"), "BitField"), "ByteOrder")?.ToString() != "LittleEndian";

    /// <summary>False if a link led to another file, or if the values lie in one.</summary>
    public static bool LiesIn(IH5Dataset set, IH5Object root) =>
        set.Layout.Class != H5DataLayoutClass.VirtualStorage
        && Member(set, "InternalExternalFileList") is null
        && ReferenceEquals(Member(set, "Context"), Member(root, "Context"));

    private static object? Member(object? owner, string name) =>
        owner?.GetType().GetMember(name, Any) switch
        {
            [PropertyInfo property] => property.GetValue(owner),
            [FieldInfo field] => field.GetValue(owner),
            _ => throw new MissingMemberException($"PureHDF has no {name}."),
        };
}
