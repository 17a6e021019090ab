using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Pipelines;
using FleetPartition.Server.Access;
using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Http.Features;

namespace FleetPartition.Server.Rpc;

/// <summary>
/// Reads a call's one message ahead of gRPC, to refuse it by its length or its number of objects before it is parsed.
/// </summary>
internal static class RequestMessage
{
    /// <summary>A flag for compression, and the length.</summary>
    private const int HeaderBytes = 5;

    /// <returns>
    /// The room that the message takes, to give back when the call ends. It is a feature of the call too, to give back
    /// sooner.
    /// </returns>
    public static async Task<IDisposable?> ReadAsync(HttpContext call, ServiceSettings settings, ClientLimits limits)
    {
        var name = call.GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method.Name;
        if (name is null || V1.PartitionService.Descriptor.FindMethodByName(name) is not { } method)
            return null;
        call.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;

        var header = new byte[HeaderBytes];
        await call.Request.Body.ReadExactlyAsync(header, call.RequestAborted);
        var compressed = header[0] != 0;
        var length = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(1));
        var reservation = await limits.ReserveMemoryAsync(
            compressed ? Math.Max(length, MostWhenInflated(length, settings)) : length,
            weight: 1,
            call.RequestAborted
        );
        try
        {
            var frame = GC.AllocateUninitializedArray<byte>(HeaderBytes + (int)length);
            await call.Request.Body.ReadExactlyAsync(frame.AsMemory(HeaderBytes), call.RequestAborted);
            var plain = compressed
                ? Inflate(frame, call.Request.Headers.GrpcEncoding, settings.MaxRequestBytes)
                : frame;
            MessageObjectCount.Check(plain.AsSpan(HeaderBytes), method.InputType, settings.Jobs);
            plain[0] = 0;
            BinaryPrimitives.WriteInt32BigEndian(plain.AsSpan(1), plain.Count - HeaderBytes);
            call.Features.Set<IRequestBodyPipeFeature>(
                new Replay(PipeReader.Create(new ReadOnlySequence<byte>(plain)))
            );
            call.Features.Set(reservation);
            return reservation;
        }
        catch
        {
            reservation?.Dispose();
            throw;
        }
    }

    /// <summary>Deflate shrinks nothing by more than 1032 to 1.</summary>
    private static long MostWhenInflated(long length, ServiceSettings settings) =>
        Math.Min(length * 1032, settings.MaxRequestBytes);

    private static ArraySegment<byte> Inflate(byte[] frame, string? encoding, int limit)
    {
        var packed = new MemoryStream(frame, HeaderBytes, frame.Length - HeaderBytes);
        using Stream inflater = encoding switch
        {
            "gzip" => new GZipStream(packed, CompressionMode.Decompress),
            "deflate" => new ZLibStream(packed, CompressionMode.Decompress),
            _ => throw CallErrors.Malformed("The message is compressed, but not with gzip or deflate."),
        };
        var plain = new MemoryStream();
        plain.Write(frame, 0, HeaderBytes);
        var block = new byte[1 << 16];
        try
        {
            for (var count = inflater.Read(block); count > 0; count = inflater.Read(block))
            {
                if (plain.Length - HeaderBytes + count > limit)
                    throw CallErrors.TooLarge(limit);
                plain.Write(block, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw CallErrors.Malformed("The message cannot be decompressed.");
        }

        return new(plain.GetBuffer(), 0, (int)plain.Length);
    }

    private sealed record Replay(PipeReader Reader) : IRequestBodyPipeFeature;
}
