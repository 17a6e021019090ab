using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace FleetPartition.Server.Access;

/// <summary>
/// Reads the files that options name, for the service and for its clients. An error names the option.
/// </summary>
internal static class SettingFiles
{
    public static T Read<T>(string option, string path, Func<string, T> read)
    {
        try
        {
            return read(path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new SettingsException($"{option} {path} cannot be used: {error.Message}");
        }
    }

    /// <summary>Every certificate of a PEM file.</summary>
    public static X509Certificate2Collection Certificates(string option, string path) => Read(option, path, file =>
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(file);
            return certificates.Count > 0
                ? certificates
                : throw new CryptographicException("It holds no certificate in PEM.");
        });

    /// <summary>A certificate with its private key, which is in the same file unless another is named.</summary>
    public static X509Certificate2 Identity(string option, string certificatePath, string? keyPath) =>
        Read(option, certificatePath, file =>
        {
            // Windows cannot use a key that was read from PEM in a handshake until it has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(file, keyPath);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        });

    /// <summary>
    /// Trusts these authorities and no others, and fetches nothing that a peer's certificate points to.
    /// </summary>
    public static X509ChainPolicy TrustOnly(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }
}
