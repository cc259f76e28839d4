namespace SozMap.Contracts.Messages;

/// <summary>
/// Marks a message as work, and names the service whose queues take it. It stands on the message because a publisher
/// must declare those queues before the service has ever run, and no service references another.
/// </summary>
/// <param name="service">A module's name; null for news that nobody need hear.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class WorkAttribute(string? service) : Attribute
{
    public string? Service => service;
}
