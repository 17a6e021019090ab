using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FleetPartition.Server.Access;

/// <summary>TLS, and mutual TLS, from PEM files.</summary>
internal static class ServerTls
{
    /// <returns>What makes each port's options, or null without TLS.</returns>
    public static Func<HttpsConnectionAdapterOptions>? Load(ServiceSettings settings)
    {
        if (settings.TlsCert is not { } path)
            return null;
        var identity = SettingFiles.Identity("--tls-cert", path, settings.TlsKey);
        var chain = SettingFiles.Certificates("--tls-cert", path);
        var authorities = settings.TlsClientCa is { } ca ? SettingFiles.Certificates("--tls-client-ca", ca) : null;
        return () =>
            new()
            {
                ServerCertificate = identity,
                ServerCertificateChain = chain,
                ClientCertificateMode = authorities is null
                    ? ClientCertificateMode.NoCertificate
                    : ClientCertificateMode.RequireCertificate,
                OnAuthenticate = (_, handshake) =>
                    handshake.CertificateChainPolicy = authorities is null ? null : SettingFiles.TrustOnly(authorities),
            };
    }

    /// <summary>
    /// A client is its certificate's subject, so its jobs outlive a renewal. Some issuers name it only by an
    /// alternative name.
    /// </summary>
    public static Client Identify(X509Certificate2 certificate)
    {
        var alternative = certificate
            .Extensions.OfType<X509SubjectAlternativeNameExtension>()
            .FirstOrDefault()
            ?.Format(multiLine: false);
        return new($"certificate {certificate.Subject} {alternative}".TrimEnd());
    }
}
