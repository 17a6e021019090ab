using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Google.Rpc;

namespace FleetPartition.Service.Tests.Support;

internal static class Expect
{
    public static async Task<ErrorInfo> ErrorAsync(StatusCode code, string reason, Task call)
    {
        var error = await Assert.ThrowsAsync<RpcException>(() => call);
        Assert.True(error.StatusCode == code, error.ToString());
        var info = error.Info()!;
        Assert.Equal(
            (reason, "fleetpartition", reason),
            (info.Reason, info.Domain, error.Trailers.GetValue("fleetpartition-reason"))
        );
        Assert.Equal(error.Status.Detail, error.GetRpcStatus()!.Message);
        return info;
    }

    public static async Task<JsonNode> ProblemAsync(
        HttpStatusCode status,
        string reason,
        Task<HttpResponseMessage> call
    )
    {
        var problem = await JsonAsync(status, call);
        Assert.Equal("application/problem+json", (await call).Content.Headers.ContentType?.MediaType);
        Assert.Equal((reason, (int)status), ((string?)problem["reason"], (int)problem["status"]!));
        return problem;
    }

    public static async Task<JsonNode> JsonAsync(HttpStatusCode status, Task<HttpResponseMessage> call)
    {
        var response = await call;
        await response.Content.LoadIntoBufferAsync();
        if (response.StatusCode != status)
            Assert.Fail($"{response.StatusCode}: {await response.Content.ReadAsStringAsync()}");
        return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
    }

    /// <summary>Compares with a file under Fixtures. With UPDATE_SNAPSHOTS=1 it writes the file instead.</summary>
    public static void Snapshot(
        string name,
        string actual,
        [System.Runtime.CompilerServices.CallerFilePath] string testFile = ""
    )
    {
        actual = actual.ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
            File.WriteAllText(Path.Combine(Path.GetDirectoryName(testFile)!, "..", "Fixtures", name), actual);
        else
            Assert.Equal(File.ReadAllText(Fixture(name)).ReplaceLineEndings("\n"), actual);
    }

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
