using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Net.Client;
using SozMap.Contracts;

namespace SozMap.Api;

/// <summary>How a site reaches its server.</summary>
public sealed class Connection
{
    public required Uri Server { get; init; }

    /// <summary>Null only for a laptop's `sozmap serve`, which has no sites.</summary>
    public string? Token { get; init; }

    /// <summary>Allows http beyond loopback.</summary>
    public bool AllowCleartext { get; init; }

    /// <summary>A PEM file of the only authorities to trust, in place of the system's.</summary>
    public string? AuthorityFile { get; init; }

    /// <summary>How long one call is tried before giving up.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>Hears when an outage starts.</summary>
    public Action<string>? Warn { get; init; }

    internal GrpcChannel Open()
    {
        var secure = Server.Scheme == Uri.UriSchemeHttps;
        if (!secure && !Server.IsLoopback && !AllowCleartext)
            throw new InputException(
                $"{Server} would carry the token and the samples unencrypted. "
                    + $"Use https://, or add {SettingName.AllowCleartext} on a network that you trust."
            );
        if (Token is not null && !Token.All(letter => letter is > ' ' and <= '~'))
            throw new InputException(
                "The token holds a space or a character that no token has. "
                    + "Copy it again from what the operator gave you."
            );
        var handler = new SocketsHttpHandler
        {
            // A proxy would take cleartext off this machine, and cannot carry HTTP/2 without TLS.
            UseProxy = secure,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(15),

            // A link that drops sends no reset: only a ping finds it dead.
            KeepAlivePingDelay = TimeSpan.FromSeconds(20),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(60),

            // A new connection may reach another replica, or a new address.
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
        };
        if (AuthorityFile is not null)
            handler.SslOptions.CertificateChainPolicy = Trusting(AuthorityFile);
        return GrpcChannel.ForAddress(
            Server,
            new()
            {
                HttpClient = new(handler) { Timeout = Timeout.InfiniteTimeSpan },
                DisposeHttpClient = true,
                MaxSendMessageSize = Wire.MessageBytes,
            }
        );
    }

    private static X509ChainPolicy Trusting(string file)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(file);
        }
        catch (Exception error) when (error is IOException or CryptographicException)
        {
            throw new InputException($"{file} cannot be read as a PEM certificate: {error.Message}");
        }
        return policy.CustomTrustStore.Count > 0
            ? policy
            : throw new InputException(
                $"{file} holds no PEM certificate. Ask the operator for that of the server's authority."
            );
    }
}
