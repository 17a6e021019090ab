using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace FleetPartition.Server.Access;

/// <summary>
/// The clients' keys, kept as hashes. An entry is <c>name:key</c>; two keys with one name are one client, which allows
/// rotation.
/// </summary>
internal sealed partial class ApiKeys(IReadOnlyList<(Client Client, byte[] Hash)> entries)
{
    private const string Scheme = "Bearer ";

    public bool Any => entries.Count > 0;

    public static ApiKeys Load(ServiceSettings settings)
    {
        List<(Client Client, byte[] Hash)> entries = [];
        if (settings.ApiKeysFile is { } path)
            entries.AddRange(
                Parse(SettingFiles.Read("--api-keys-file", path, File.ReadAllLines), "--api-keys-file, line")
            );
        if (settings.ApiKeys is { } list)
            entries.AddRange(Parse(list.Split(','), "FLEETPARTITION_API_KEYS, entry"));
        if (entries.Count == 0 && (settings.ApiKeysFile ?? settings.ApiKeys) is not null)
            throw new SettingsException("API keys were asked for, but there is none. Give one \"name:key\" a line.");
        if (
            entries
                .GroupBy(entry => Convert.ToHexString(entry.Hash))
                .Any(same => same.DistinctBy(entry => entry.Client).Count() > 1)
        )
            throw new SettingsException("Two clients have the same API key.");
        return new(entries);
    }

    /// <summary>Compares with every key, in a time that does not depend on how much of one matches.</summary>
    public Client? Identify(string authorization)
    {
        if (!authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        var given = Hash(authorization[Scheme.Length..].Trim());
        Client? found = null;
        foreach (var (client, hash) in entries)
            if (CryptographicOperations.FixedTimeEquals(given, hash))
                found = client;
        return found;
    }

    private static IEnumerable<(Client, byte[])> Parse(string[] lines, string where)
    {
        foreach (var (index, line) in lines.Select(line => line.Trim()).Index())
        {
            if (line.Length == 0 || line[0] == '#')
                continue;
            if (Entry().Match(line) is not { Success: true } entry)
                throw new SettingsException(
                    $"{where} {index + 1}: expected \"name:key\", with a name of letters, digits, '.', "
                        + $"'_' and '-', and a key of at least 16 printable ASCII characters without spaces."
                );
            yield return (new(entry.Groups["name"].Value), Hash(entry.Groups["key"].Value));
        }
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    [GeneratedRegex(@"^(?<name>[A-Za-z0-9._-]{1,64})\s*:\s*(?<key>[!-~]{16,})$")]
    private static partial Regex Entry();
}
