using System.Text.Unicode;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Intake;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FleetPartition.Server.Rpc;

/// <summary>Counts the objects that parsing a message would make, without making them.</summary>
/// <remarks>
/// An empty point takes 2 bytes on the wire and 48 in memory, so the limit on bytes alone does not bound memory.
/// This bound is loose enough for any problem within the limits; the exact ones are held after parsing.</remarks>
internal static class MessageObjectCount
{
    /// <summary>For the messages that a request has one of, and for fields that a newer client adds.</summary>
    private const int Slack = 1024;

    private const int MaxVarintBytes = 10;

    public static void Check(ReadOnlySpan<byte> message, MessageDescriptor type, JobSettings limits)
    {
        // At worst all polygons are triangles, each with a ring, a polygon and a zone or region to its three points.
        var budget = 2L * (1 + ProblemSize.PreviousVerticesFactor) * limits.MaxVertices + 2L * limits.MaxRobots + Slack;
        if (Spend(message, type, budget) < 0)
        {
            var text =
                $"The request is far past the limits of {limits.MaxVertices} vertices (--max-vertices) and "
                + $"{limits.MaxRobots} robots (--max-robots).";
            throw ServiceException.Invalid("TOO_MANY_VERTICES", "problem", text).With("limit", limits.MaxVertices);
        }
    }

    /// <summary>The depth is that of the API's messages, none of which contains itself.</summary>
    /// <returns>What is left of the budget; negative as soon as it is overspent.</returns>
    private static long Spend(ReadOnlySpan<byte> bytes, MessageDescriptor type, long budget)
    {
        while (!bytes.IsEmpty && budget >= 0)
        {
            var tag = (uint)ReadVarint(ref bytes);
            var wireType = WireFormat.GetTagWireType(tag);
            var value = ReadValue(ref bytes, wireType);
            var number = WireFormat.GetTagFieldNumber(tag);
            var field = number > 0 ? type.FindFieldByNumber(number) : throw NotProtobuf();
            if (field is null || wireType != WireTypeOf(field))
                budget--;
            else if (field.FieldType == FieldType.Message)
                budget = Spend(value, field.MessageType, budget - 1);
            else if (field.FieldType == FieldType.String && !Utf8.IsValid(value))
                throw CallErrors.Malformed($"The field {field.FullName} is not UTF-8.");
        }

        return budget;
    }

    private static WireFormat.WireType WireTypeOf(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Message or FieldType.String => WireFormat.WireType.LengthDelimited,
            FieldType.Double => WireFormat.WireType.Fixed64,
            _ => WireFormat.WireType.Varint,
        };

    private static ReadOnlySpan<byte> ReadValue(ref ReadOnlySpan<byte> bytes, WireFormat.WireType wireType)
    {
        var length = wireType switch
        {
            WireFormat.WireType.Varint => VarintLength(bytes),
            WireFormat.WireType.Fixed64 => sizeof(double),
            WireFormat.WireType.Fixed32 => sizeof(float),
            WireFormat.WireType.LengthDelimited => int.CreateSaturating(ReadVarint(ref bytes)),
            _ => throw NotProtobuf(),
        };
        var value = length <= bytes.Length ? bytes[..length] : throw NotProtobuf();
        bytes = bytes[length..];
        return value;
    }

    private static ulong ReadVarint(ref ReadOnlySpan<byte> bytes)
    {
        var length = VarintLength(bytes);
        var value = 0UL;
        for (var i = 0; i < length; i++)
            value |= (ulong)(bytes[i] & 0x7F) << (7 * i);
        bytes = bytes[length..];
        return value;
    }

    private static int VarintLength(ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < Math.Min(bytes.Length, MaxVarintBytes); i++)
            if (bytes[i] < 0x80)
                return i + 1;
        throw NotProtobuf();
    }

    private static ServiceException NotProtobuf() =>
        CallErrors.Malformed("The request is not a protobuf message of this API.");
}
