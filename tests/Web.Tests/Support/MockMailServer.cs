using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace SozMap.Web.Tests.Support;

/// <summary>Enough SMTP on loopback to take a message. It turns its first caller away.</summary>
internal sealed class MockMailServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public MockMailServer()
    {
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Address => $"smtp://{listener.LocalEndpoint}";

    public ConcurrentQueue<string> Messages { get; } = [];

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync()
    {
        for (var first = true; ; first = false)
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            var writer = new StreamWriter(client.GetStream()) { AutoFlush = true, NewLine = "\r\n" };
            await writer.WriteLineAsync(first ? "421 Busy" : "220 Ready");
            while (!first && await reader.ReadLineAsync() is { } command)
            {
                if (command == "DATA")
                {
                    await writer.WriteLineAsync("354 Go on");
                    var message = new StringBuilder();
                    while (await reader.ReadLineAsync() is { } line and not ".")
                        message.AppendLine(line);
                    Messages.Enqueue(message.ToString());
                }
                await writer.WriteLineAsync(command == "QUIT" ? "221 Bye" : "250 OK");
            }
        }
    }
}
