using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FleetPartition.Server.Access;

namespace FleetPartition.Service.Tests.Support;

/// <summary>A certificate authority for one test. It issues PEM files that are good for 127.0.0.1.</summary>
internal sealed class Authority : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly X509Certificate2 root;

    public Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Test authority {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-3), DateTimeOffset.UtcNow.AddDays(3));
        File = folder.Write("ca.pem", root.ExportCertificatePem());
    }

    public string File { get; }

    public (string Certificate, string Key) Issue(string name, bool expired = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var serial = Guid.NewGuid();
        using var certificate = request.Create(
            root,
            DateTimeOffset.UtcNow.AddDays(-2),
            DateTimeOffset.UtcNow.AddDays(expired ? -1 : 1),
            serial.ToByteArray()
        );
        return (
            folder.Write($"{serial}.pem", certificate.ExportCertificatePem()),
            folder.Write($"{serial}.key", key.ExportPkcs8PrivateKeyPem())
        );
    }

    /// <summary>A client that trusts this authority, and shows a certificate if it has one.</summary>
    public SocketsHttpHandler Client((string Certificate, string Key)? identity = null) =>
        new()
        {
            SslOptions =
            {
                CertificateChainPolicy = SettingFiles.TrustOnly([root]),
                ClientCertificateContext = identity is var (certificate, key)
                    ? SslStreamCertificateContext.Create(
                        SettingFiles.Identity("", certificate, key),
                        null,
                        offline: true
                    )
                    : null,
            },
        };

    public void Dispose()
    {
        root.Dispose();
        folder.Dispose();
    }
}
