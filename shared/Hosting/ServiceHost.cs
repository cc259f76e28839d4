using MassTransit;
using Microsoft.AspNetCore.Builder;

namespace SozMap.Hosting;

/// <summary>Runs one service as a process of its own.</summary>
public static class ServiceHost
{
    public static async Task<int> RunAsync(IServiceModule module, string[] args)
    {
        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            module.Register(bus);
            bus.UsingInMemory((context, transport) => transport.ConfigureEndpoints(context));
        });
        module.AddServer(builder);
        var app = builder.Build();
        module.MapServer(app);
        await app.RunAsync();
        return 0;
    }
}
