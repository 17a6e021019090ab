using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Net.Client;

namespace FleetPartition.Trials;

/// <summary>Requests just past the default limits, and the worst that fit inside the limit on bytes.</summary>
internal static class Limits
{
    private const int CapMebibytes = 512;
    private const int MaxBytes = 32 << 20;
    private const int MaxVertices = 200_000;

    public static async Task RunAsync()
    {
        await using var service = new ServiceProcess("--workers", "1", "--max-queue", "1");

        // In a container the runtime gives its heap three quarters of the memory limit. The other setting is the
        // image's.
        service.Variables["DOTNET_GCHeapHardLimit"] = $"{CapMebibytes * 3 / 4 << 20:X}";
        service.Variables["DOTNET_GCConserveMemory"] = "5";
        await service.LaunchAsync();
        using var channel = GrpcChannel.ForAddress(service.Grpc);
        using var http = new HttpClient
        {
            BaseAddress = service.Http,
            DefaultRequestHeaders = { ExpectContinue = true },
        };
        await service.Client.ComputeAsync(Problems.Field());

        var tooMany = Problems.Disc(MaxVertices + 1);
        var emptyPoints = Nest([1, 1, 1, 1], Repeat([0x0A, 0], MaxBytes - 100));
        byte[] densest =
        [
            .. """{"type":"Polygon","frame":"planar","coordinates":[["""u8,
            .. Repeat("[0,0],[1,1],"u8.ToArray(), 11_900_000),
            .. "[0,1]]]}"u8,
        ];
        await ShowAsync("gRPC, 200,001 vertices", "TOO_MANY_VERTICES", Rpc(channel, Nest([1], tooMany.ToByteArray())));
        await ShowAsync(
            "gRPC, 2,001 robots",
            "TOO_MANY_ROBOTS",
            Rpc(channel, Nest([1], Problems.Hall(10, 2001).ToByteArray()))
        );
        await ShowAsync("gRPC, 32 MiB and a byte", "REQUEST_TOO_LARGE", Rpc(channel, new byte[MaxBytes + 1]));
        await ShowAsync(
            "gRPC, the same in gzip",
            "REQUEST_TOO_LARGE",
            Rpc(channel, new byte[MaxBytes + 1], gzip: true)
        );
        await ShowAsync("gRPC, 16 million empty points", "TOO_MANY_VERTICES", Rpc(channel, emptyPoints));
        await ShowAsync("HTTP, 200,001 vertices", "TOO_MANY_VERTICES", Post(http, 2, ToGeoJson(tooMany)));
        await ShowAsync("HTTP, 2,001 robots", "TOO_MANY_ROBOTS", Post(http, 2001, ToGeoJson(Problems.Disc(4))));
        await ShowAsync("HTTP, 32 MiB and a byte", "REQUEST_TOO_LARGE", Post(http, 2, new byte[MaxBytes + 1]));
        await ShowAsync("HTTP, 2 million vertices", "TOO_MANY_VERTICES", Post(http, 2, densest));

        var flood = await Task.WhenAll(
            Enumerable.Range(0, 16).Select(i => i % 2 == 0 ? Rpc(channel, emptyPoints)() : Post(http, 2, densest)())
        );
        Trial.Require(
            flood.All(reason => reason == "TOO_MANY_VERTICES"),
            $"Sixteen of the largest requests at once gave {string.Join(", ", flood)}."
        );

        await service.Client.StartAsync(Problems.Endless());
        await service.Client.SubmitAsync(Trial.QuickButHeavy());
        await ShowAsync(
            "gRPC, 200,000 vertices for a full queue",
            "QUEUE_FULL",
            Rpc(channel, Nest([1], Problems.Disc(MaxVertices).ToByteArray()))
        );

        Answers.Check(Problems.Field(), await service.Client.ComputeAsync(Problems.Field()));
        Console.WriteLine($"peak resident memory: {service.Mebibytes().Peak:0} MiB");
        Trial.Require(service.Mebibytes().Peak < CapMebibytes, "The service outgrew the cap.");
    }

    private static async Task ShowAsync(string what, string wanted, Func<Task<string?>> request)
    {
        string? reason = null;
        var time = await Trial.MillisecondsAsync(async () => reason = await request());
        Console.WriteLine($"{what, -42}{reason, -20}{time, 6:0} ms");
        Trial.Require(reason == wanted, $"The reason should be {wanted}.");
    }

    private static Func<Task<string?>> Rpc(GrpcChannel channel, byte[] message, bool gzip = false) =>
        () =>
            Trial.RefusalAsync(
                channel.CallWithBytesAsync("SubmitJob", message, gzip ? Calls.Gzipped : Calls.Patiently)
            );

    private static Func<Task<string?>> Post(HttpClient http, int robots, byte[] body) =>
        async () =>
        {
            using var answer = await http.PostAsync($"/v1/jobs?robots={robots}", new ByteArrayContent(body));
            return (string?)(await answer.Content.ReadFromJsonAsync<JsonNode>())!["reason"];
        };

    private static byte[] ToGeoJson(Problem disc) =>
        Encoding.UTF8.GetBytes(
            $$"""{"type":"Polygon","frame":"planar","coordinates":[[{{string.Join(',', disc.Workspace.Areas[0].Shell.Points.Select(point => $"[{point.X},{point.Y}]"))}}]]}"""
        );

    private static byte[] Repeat(byte[] unit, int mostBytes)
    {
        var all = new byte[mostBytes / unit.Length * unit.Length];
        for (var i = 0; i < all.Length; i += unit.Length)
            unit.CopyTo(all, i);
        return all;
    }

    /// <summary>Wraps a message in others, by the numbers of the fields that lead to it.</summary>
    private static byte[] Nest(int[] fields, byte[] inner) =>
        fields
            .Reverse()
            .Aggregate(inner, (message, field) =>
            {
                using var bytes = new MemoryStream();
                using (var writer = new CodedOutputStream(bytes))
                {
                    writer.WriteTag(field, WireFormat.WireType.LengthDelimited);
                    writer.WriteBytes(UnsafeByteOperations.UnsafeWrap(message));
                }

                return bytes.ToArray();
            });
}
