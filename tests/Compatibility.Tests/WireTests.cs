using System.Reflection;
using System.Runtime.Loader;
using Google.Protobuf.Reflection;

namespace SozMap.Compatibility.Tests;

/// <summary>Sites' programs rely on the proto, and queued messages on the names of their types.</summary>
public sealed class WireTests
{
    private static readonly Type[] ProductTypes = new ProductAssemblies().Types();

    /// <summary>No consumer names these, since they answer requests.</summary>
    private static readonly string[] Replies = ["CurrentRanking", "ConfirmedRanking"];

    [Fact]
    public void The_proto_keeps_every_call_field_and_number()
    {
        var reflection = ProductTypes.Single(type => type.Name == "SiteApiReflection");
        var proto = (FileDescriptor)reflection.GetProperty("Descriptor").GetValue(null);

        var calls = proto.Services.SelectMany(service => service.Methods).Select(Describe);
        var fields = proto.MessageTypes.SelectMany(message => message.Fields.InFieldNumberOrder()).Select(Describe);
        var values = proto.EnumTypes.SelectMany(type => type.Values).Select(one => $"{one.FullName} = {one.Number}");

        Pins.Check("proto.txt", Pins.Text([.. calls, .. fields, .. values]), Pins.Lines);
    }

    [Fact]
    public void Every_message_keeps_its_namespace_name_and_properties()
    {
        var consumed = ProductTypes
            .SelectMany(type => type.GetInterfaces())
            .Where(contract => contract.Namespace == "MassTransit" && contract.Name == "IConsumer`1")
            .Select(contract => contract.GenericTypeArguments[0])
            .Where(message => !message.ContainsGenericParameters);
        var lines = consumed
            .Union(ProductTypes.Where(type => Replies.Contains(type.Name)))
            .SelectMany(message => message.GetProperties().Select(property => $"{message.FullName}.{property.Name}"));

        Pins.Check("messages.txt", Pins.Text(lines.Order(StringComparer.Ordinal)), Pins.Lines);
    }

    private static string Describe(MethodDescriptor call)
    {
        var request = (call.IsClientStreaming ? "stream " : "") + call.InputType.Name;
        var reply = (call.IsServerStreaming ? "stream " : "") + call.OutputType.Name;
        return $"rpc {call.FullName}({request}) returns ({reply})";
    }

    private static string Describe(FieldDescriptor field)
    {
        var type = field.FieldType switch
        {
            FieldType.Message => field.MessageType.Name,
            FieldType.Enum => field.EnumType.Name,
            _ => field.FieldType.ToString(),
        };
        return $"{field.FullName} = {field.FieldNumber}: {(field.IsRepeated ? "repeated " : "")}{type}";
    }

    /// <summary>Loads the assemblies that lie beside the command under test.</summary>
    private sealed class ProductAssemblies : AssemblyLoadContext
    {
        private readonly string folder = Path.GetDirectoryName(Sozmap.Executable);

        public Type[] Types() =>
            [
                .. Directory
                    .GetFiles(folder, "SozMap.*.dll")
                    .Select(path => LoadFromAssemblyName(AssemblyName.GetAssemblyName(path)))
                    .SelectMany(assembly => assembly.GetTypes()),
            ];

        protected override Assembly Load(AssemblyName name)
        {
            // The test reads descriptors, so it must share their types with the product.
            if (name.Name == typeof(FileDescriptor).Assembly.GetName().Name)
                return typeof(FileDescriptor).Assembly;
            var path = Path.Combine(folder, name.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
