package notescaping.registry.link;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.google.protobuf.AnyProto;
import com.google.protobuf.ApiProto;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.DurationProto;
import com.google.protobuf.EmptyProto;
import com.google.protobuf.FieldMaskProto;
import com.google.protobuf.SourceContextProto;
import com.google.protobuf.StructProto;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.TypeProto;
import com.google.protobuf.WireFormat;
import com.google.protobuf.WrappersProto;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import notescaping.printable.Printable;

/**
 * Has protobuf-java link a schema with its imports, and refuses where that would pick one of two types. A registry holds
 * each file as .proto text, or as a descriptor in base64.
 */
public final class ProtoLinker {
    private static final String DECIMAL = """
            syntax = "proto3";
            package confluent.type;
            message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }
            """;

    /** Used for an import that has no reference. */
    private static final Map<String, FileDescriptorProto> WELL_KNOWN = Stream.of(
                    AnyProto.getDescriptor(),
                    ApiProto.getDescriptor(),
                    DescriptorProtos.getDescriptor(),
                    DurationProto.getDescriptor(),
                    EmptyProto.getDescriptor(),
                    FieldMaskProto.getDescriptor(),
                    SourceContextProto.getDescriptor(),
                    StructProto.getDescriptor(),
                    TimestampProto.getDescriptor(),
                    TypeProto.getDescriptor(),
                    WrappersProto.getDescriptor())
            .collect(toMap(FileDescriptor::getName, FileDescriptor::toProto));

    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]++=*+");

    /**
     * Types for which Confluent's serializers register no schema. None can hold a case, so a message is read as an empty
     * one, and an enum as a number.
     */
    private static final Pattern UNREGISTERED =
            Pattern.compile("\\.?(google\\.type\\.\\w+|confluent\\.type\\.Variant)");

    private static final Pattern UNREGISTERED_ENUM = Pattern.compile(".*\\.(CalendarPeriod|DayOfWeek|Month)");

    private final Map<String, String> texts;
    private final SchemaLimits limits;
    private final Set<String> begun = new HashSet<>();
    private final Map<String, FileDescriptor> linked = new HashMap<>();
    private final Set<String> typeNames = new HashSet<>();
    private final List<String> missing = new ArrayList<>();

    private ProtoLinker(Map<String, String> references, SchemaLimits limits) {
        this.texts = new HashMap<>(references);
        this.texts.putIfAbsent("confluent/type/decimal.proto", DECIMAL);
        this.limits = limits;
    }

    public static FileDescriptor link(String text, Map<String, String> references, SchemaLimits limits) {
        ProtoLinker linker = new ProtoLinker(references, limits);
        try {
            return linker.build("schema", linker.parse(text));
        } catch (IOException | DescriptorValidationException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private FileDescriptorProto parse(String text) throws IOException {
        if (!BASE64.matcher(text.strip()).matches()) {
            return ProtoText.parse(text, limits);
        }
        byte[] bytes = Base64.getDecoder().decode(text.strip());
        scan(CodedInputStream.newInstance(bytes), FileDescriptorProto.getDescriptor(), 0);
        return DiscardUnknownFieldsParser.wrap(FileDescriptorProto.parser()).parseFrom(bytes);
    }

    /** Counts a descriptor's fields before each becomes an object. An unknown constant would be read as the default. */
    private void scan(CodedInputStream in, Descriptor type, int depth) throws IOException {
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            limits.countToken();
            FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
            if (field == null || field.getLiteType().getWireType() != WireFormat.getTagWireType(tag)) {
                in.skipField(tag);
            } else if (field.getType() == FieldDescriptor.Type.MESSAGE) {
                int outer = in.pushLimit(in.readRawVarint32());
                // A field, its options and their features lie below the deepest message.
                SchemaLimits.checkParts(depth - 3);
                scan(in, field.getMessageType(), depth + 1);
                in.popLimit(outer);
            } else if (field.getType() != FieldDescriptor.Type.ENUM) {
                in.skipField(tag);
            } else if (field.getEnumType().findValueByNumber(in.readEnum()) == null) {
                throw new IllegalArgumentException("its " + field.getName() + " is not known");
            }
        }
    }

    /** Imports that are not available are dropped, as they may be needed only for options. */
    private FileDescriptor build(String name, FileDescriptorProto source)
            throws IOException, DescriptorValidationException {
        FileDescriptorProto.Builder file = source.toBuilder()
                .setName(name)
                .clearService()
                .clearExtension()
                .clearSourceCodeInfo()
                .clearDependency()
                .clearPublicDependency();
        Set<Integer> areShared = new HashSet<>(source.getPublicDependencyList());
        List<FileDescriptor> imports = new ArrayList<>();
        for (int i = 0; i < source.getDependencyCount(); i++) {
            String path = limits.countSymbol(source.getDependency(i));
            if (texts.containsKey(path) || WELL_KNOWN.containsKey(path)) {
                if (areShared.contains(i)) {
                    file.addPublicDependency(imports.size());
                }
                file.addDependency(path);
                imports.add(imported(path));
            } else if (!path.startsWith("google/") && !path.startsWith("confluent/")) {
                missing.add(path);
            }
        }
        countPackages(imports, new HashSet<>());
        String scope = file.getPackage().isEmpty() ? "" : limits.countSymbol(file.getPackage()) + ".";
        file.getEnumTypeList().forEach(values -> define(scope, values));
        file.getMessageTypeBuilderList().forEach(message -> define(scope, message));
        // For the types that are never registered.
        imports.add(EmptyProto.getDescriptor());
        FileDescriptor built = FileDescriptor.buildFrom(file.build(), imports.toArray(FileDescriptor[]::new));
        if (!missing.isEmpty()) {
            built.getMessageTypes().forEach(this::requireUnshadowed);
        }
        return built;
    }

    private FileDescriptor imported(String path) throws IOException, DescriptorValidationException {
        if (begun.add(path)) {
            String text = texts.get(path);
            linked.put(path, build(path, text == null ? requireNonNull(WELL_KNOWN.get(path)) : parse(text)));
        }
        FileDescriptor file = linked.get(path);
        if (file == null) {
            throw new IllegalArgumentException(Printable.quoted(path) + " imports itself");
        }
        return file;
    }

    /** A file gets a symbol of its own for each part of each package that it can see. */
    private void countPackages(List<FileDescriptor> imports, Set<FileDescriptor> seen) {
        for (FileDescriptor file : imports) {
            if (seen.add(file)) {
                Stream.of(file.getPackage().split("\\.", -1)).forEach(part -> limits.countSymbol(file.getPackage()));
                countPackages(file.getPublicDependencies(), seen);
            }
        }
    }

    /** Returns the scope inside the type. As in protoc, no two files may define the same one. */
    private String define(String fullName) {
        if (!typeNames.add(limits.countSymbol(fullName))) {
            throw new IllegalArgumentException("it has two definitions of " + fullName);
        }
        return fullName + ".";
    }

    private void define(String scope, EnumDescriptorProto values) {
        String inside = define(scope + values.getName());
        values.getValueList().forEach(value -> limits.countSymbol(inside + value.getName()));
    }

    private void define(String scope, DescriptorProto.Builder message) {
        String inside = define(scope + message.getName());
        message.getEnumTypeList().forEach(values -> define(inside, values));
        message.getNestedTypeBuilderList().forEach(nested -> define(inside, nested));
        message.getOneofDeclList().forEach(oneOf -> limits.countSymbol(inside + oneOf.getName()));
        for (FieldDescriptorProto.Builder field : message.clearExtension().getFieldBuilderList()) {
            limits.countSymbol(inside + field.getName());
            limits.countSymbol(field.getTypeName());
            if (field.getType() != FieldDescriptorProto.Type.TYPE_STRING
                    && field.getType() != FieldDescriptorProto.Type.TYPE_BYTES) {
                // Parsing a number takes quadratic time.
                SchemaLimits.checkName(field.getDefaultValue());
            }
            if (UNREGISTERED.matcher(field.getTypeName()).matches()) {
                if (UNREGISTERED_ENUM.matcher(field.getTypeName()).matches()) {
                    field.clearTypeName().clearDefaultValue().setType(FieldDescriptorProto.Type.TYPE_INT32);
                } else {
                    field.setTypeName(".google.protobuf.Empty");
                }
            }
        }
    }

    /** A bare name that was found in an outer package may have meant a nearer type, in a file that is missing. */
    private void requireUnshadowed(Descriptor message) {
        message.getNestedTypes().forEach(this::requireUnshadowed);
        for (FieldDescriptor field : message.getFields()) {
            String name = field.toProto().getTypeName();
            if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                    && !name.contains(".")
                    && !field.getMessageType()
                            .getFile()
                            .getPackage()
                            .equals(message.getFile().getPackage())) {
                throw new IllegalArgumentException("the import " + Printable.quoted(missing.get(0))
                        + " has no reference, and may define another " + name);
            }
        }
    }
}
