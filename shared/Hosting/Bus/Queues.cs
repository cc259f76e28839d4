using System.Reflection;
using MassTransit;
using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;

namespace SozMap.Hosting;

/// <summary>Each service has a queue for each lane, so that nothing urgent waits behind a backlog.</summary>
internal enum Lane
{
    /// <summary>Uploaded recordings and images.</summary>
    Stored,
    Live,

    /// <summary>Questions whose caller waits.</summary>
    Requests,
}

/// <summary>Applies a transport's settings to a message type that is known only at run time.</summary>
internal interface IRouteBinder
{
    void Bind<T>(string? service)
        where T : class;
}

/// <summary>The queues' names, and the lane that a message takes.</summary>
internal static class Queues
{
    /// <summary>Takes what the broker gives up on.</summary>
    public const string Dead = "sozmap-dead";

    /// <summary>Two at a time: one computes while the other waits for the store or the broker.</summary>
    public const int WorkPrefetch = 2;

    public const int RequestPrefetch = 8;

    /// <summary>Every message that is work, with the service that does it.</summary>
    private static readonly Dictionary<Type, string?> Work = typeof(WorkAttribute)
        .Assembly.GetExportedTypes()
        .Where(type => type.IsDefined(typeof(WorkAttribute)))
        .ToDictionary(message => message, message => message.GetCustomAttribute<WorkAttribute>()!.Service);

    public static IReadOnlyList<Lane> WorkLanes { get; } = [Lane.Stored, Lane.Live];

    public static string Name(string service, Lane lane) => lane == Lane.Stored ? service : $"{service}-{Key(lane)}";

    public static string Key(Lane lane) => lane.ToString().ToLowerInvariant();

    public static string KeyOf<T>(T message)
        where T : class =>
        Key(Subject<T>.Analysis(message) is { } analysis && FeedLog.IsFeed(analysis) ? Lane.Live : Lane.Stored);

    public static void BindWork(IRouteBinder binder) => Bind(binder, Work.Keys);

    public static void Bind(IRouteBinder binder, IEnumerable<Type> messages)
    {
        foreach (var message in messages)
            typeof(IRouteBinder)
                .GetMethod(nameof(IRouteBinder.Bind))!
                .MakeGenericMethod(message)
                .Invoke(binder, [Work.GetValueOrDefault(message)]);
    }

    /// <summary>The messages that consumers take in one lane.</summary>
    public static List<Type> Messages(IEnumerable<Type> consumers, Lane lane) =>
        [
            .. consumers
                .SelectMany(consumer => consumer.GetInterfaces())
                .Where(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IConsumer<>))
                .Select(face => face.GenericTypeArguments[0])
                .Distinct()
                .Where(message => Work.ContainsKey(message) == (lane != Lane.Requests)),
        ];
}

/// <summary>What a message is about. Contracts are plain records that name it in the same two properties.</summary>
internal static class Subject<T>
    where T : class
{
    public static readonly Func<T, AnalysisRef?> Analysis = Property<AnalysisRef>(nameof(SegmentCut.Analysis));
    public static readonly Func<T, Segment?> Segment = Property<Segment>(nameof(SegmentCut.Segment));

    private static Func<T, TValue?> Property<TValue>(string name)
        where TValue : class =>
        typeof(T).GetProperty(name) is { GetMethod: { } get } && get.ReturnType == typeof(TValue)
            ? get.CreateDelegate<Func<T, TValue?>>()
            : _ => null;
}
