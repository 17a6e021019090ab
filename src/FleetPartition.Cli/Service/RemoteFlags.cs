using System.CommandLine;
using System.CommandLine.Parsing;
using FleetPartition.Core;
using FleetPartition.Server;
using FleetPartition.Server.Access;

namespace FleetPartition.Cli.Service;

/// <summary>The options with which <c>partition</c> uses a running service.</summary>
internal sealed class RemoteFlags
{
    private readonly ClientFlags client = new(
        "Divide on a running service's gRPC port, such as http://localhost:5000."
    );
    private readonly Setting apiKeyFile = new(
        "--api-key-file",
        "file",
        "A file with the key for --server. FLEETPARTITION_API_KEY takes the key itself."
    );

    public IEnumerable<Option> All => [client.Server, apiKeyFile, .. client.All.Skip(1)];

    public bool IsGiven(CommandResult command) =>
        command.GetResult(client.Server) is not null || Setting.Variable(client.Server.Name) is not null;

    /// <exception cref="InvalidProblemException">The service refused the problem, or an option is wrong.</exception>
    /// <exception cref="IOException">The service gave no answer for any other reason.</exception>
    public Partition Partition(ParseResult parsed, Problem problem, string? previousJobId, IProgress<double>? progress)
    {
        try
        {
            var url = client.Url(parsed)!;
            using var remote = new RemotePartitioner(url, client.NewHandler(parsed, url), ReadKey(parsed));
            return remote.PartitionAsync(problem, previousJobId, progress).GetAwaiter().GetResult();
        }
        catch (SettingsException wrong)
        {
            throw new InvalidProblemException("INVALID_OPTION", "server", wrong.Message);
        }
    }

    private string? ReadKey(ParseResult parsed)
    {
        var key = (
            apiKeyFile.Text(parsed) is { } path
                ? SettingFiles.Read(apiKeyFile.Name, path, File.ReadAllText)
                : Setting.Variable("--api-key")
        )?.Trim();
        return key.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? throw new SettingsException("An API key is one word of printable ASCII characters.")
            : key;
    }
}
