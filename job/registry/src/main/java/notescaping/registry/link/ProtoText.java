package notescaping.registry.link;

import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.Edition;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import notescaping.printable.Printable;

/**
 * Turns .proto text into a descriptor, which protobuf-java can't. It knows only the grammar, and keeps only what
 * decoding needs: protobuf-java resolves the names and the features. The tests compare it with protoc.
 */
public final class ProtoText {
    private static final Pattern SCALAR =
            Pattern.compile("double|float|bool|string|bytes|group|([su]?int|s?fixed)(32|64)");
    private static final Pattern INTEGER = Pattern.compile("-?(0[xX]\\p{XDigit}+|\\d+)");
    private static final Pattern NEEDED_OPTION =
            Pattern.compile("map_entry|features(\\.field_presence|\\.message_encoding)?");
    private static final TextFormat.Parser OPTIONS =
            TextFormat.Parser.newBuilder().setAllowUnknownFields(true).build();

    private final ProtoTokens tokens;
    private final FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder();
    private int depth;

    private ProtoText(ProtoTokens tokens) {
        this.tokens = tokens;
    }

    public static FileDescriptorProto parse(String text, SchemaLimits limits) throws IOException {
        return new ProtoText(new ProtoTokens(text, limits)).file();
    }

    private FileDescriptorProto file() throws IOException {
        DescriptorProto.Builder top = DescriptorProto.newBuilder();
        while (!tokens.peek().isEmpty()) {
            if (tokens.accept("syntax")) {
                tokens.expect("=");
                file.setSyntax(known("syntax", "proto[23]"));
            } else if (tokens.accept("edition")) {
                tokens.expect("=");
                // Only those that were compared with protoc: in its unstable one, int32 names another type.
                String year = known("edition", "202[346]");
                file.setSyntax("editions").setEdition(Edition.valueOf("EDITION_" + year));
            } else if (tokens.accept("package")) {
                file.setPackage(tokens.word());
            } else if (tokens.accept("import")) {
                dependency();
            } else if (tokens.accept("option")) {
                option(name(), file.getOptionsBuilder());
            } else if (tokens.accept("service")) {
                tokens.until("{");
                tokens.take();
                tokens.until("}");
                tokens.take();
            } else {
                declaration(top);
            }
        }
        return file.addAllMessageType(top.getNestedTypeList())
                .addAllEnumType(top.getEnumTypeList())
                .build();
    }

    private String known(String what, String pattern) {
        String value = string(tokens.until(";")).toStringUtf8();
        if (!value.matches(pattern)) {
            throw new IllegalArgumentException("its " + what + " " + Printable.quoted(value) + " is not known");
        }
        return value;
    }

    private void dependency() {
        if (tokens.accept("public")) {
            file.addPublicDependency(file.getDependencyCount());
        }
        boolean hasTypes = tokens.accept("weak") || !tokens.accept("option");
        String name = string(tokens.until(";")).toStringUtf8();
        if (hasTypes) {
            file.addDependency(name);
        }
    }

    private void declaration(DescriptorProto.Builder scope) throws IOException {
        if (tokens.accept(";")) {
            return;
        }
        String word = first();
        if (word.matches("export|local") && tokens.peek().matches("message|enum")) {
            word = tokens.take();
        }
        switch (word) {
            case "message" -> message(tokens.word(), scope);
            case "enum" -> enumeration(scope.addEnumTypeBuilder());
            case "option" -> option(name(), scope.getOptionsBuilder());
            case "reserved", "extensions" -> tokens.until(";");
            case "oneof", "extend" -> fields(word.equals("oneof"), scope);
            default -> scope.addField(field(word, scope));
        }
    }

    /** Takes a statement's first word. A keyword is not joined with a type's name that starts with a dot. */
    private String first() {
        return tokens.peek().matches("optional|required|repeated|extend") ? tokens.take() : tokens.word();
    }

    private void message(String name, DescriptorProto.Builder scope) throws IOException {
        DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(name);
        SchemaLimits.checkParts(++depth);
        for (tokens.expect("{"); !tokens.accept("}"); ) {
            declaration(message);
        }
        depth--;
        scope.addNestedType(message);
    }

    /** Extensions are dropped, but a group among them declares a message, which has an index. */
    private void fields(boolean isOneOf, DescriptorProto.Builder scope) throws IOException {
        String name = tokens.word();
        if (isOneOf) {
            scope.addOneofDeclBuilder().setName(name);
        }
        for (tokens.expect("{"); !tokens.accept("}"); ) {
            if (tokens.accept("option")) {
                tokens.until(";");
            } else if (!tokens.accept(";")) {
                FieldDescriptorProto.Builder field = field(first(), scope);
                if (isOneOf) {
                    scope.addField(field.setOneofIndex(scope.getOneofDeclCount() - 1));
                }
            }
        }
    }

    private FieldDescriptorProto.Builder field(String first, DescriptorProto.Builder scope) throws IOException {
        String type = first.matches("optional|required|repeated") ? tokens.word() : first;
        FieldDescriptorProto.Builder field = ofType(type);
        if (type.equals("map") && tokens.accept("<")) {
            DescriptorProto.Builder entry = DescriptorProto.newBuilder();
            entry.addField(ofType(tokens.word()).setName("key").setNumber(1));
            tokens.expect(",");
            entry.addField(ofType(tokens.word()).setName("value").setNumber(2));
            tokens.expect(">");
            entry.setName(tokens.peek() + "_MapEntry").getOptionsBuilder().setMapEntry(true);
            scope.addNestedType(entry);
            field.setTypeName(entry.getName()).setLabel(Label.LABEL_REPEATED);
        } else if (first.equals("repeated")) {
            field.setLabel(Label.LABEL_REPEATED);
        } else if (first.equals("optional") && file.getSyntax().equals("proto3")) {
            field.setProto3Optional(true);
        }
        String name = tokens.word();
        fieldOptions(field.setName(name).setNumber(number()));
        if (type.equals("group")) {
            message(name, scope);
            return field.setName(name.toLowerCase(Locale.ROOT)).setTypeName(name);
        }
        tokens.expect(";");
        return field;
    }

    private static FieldDescriptorProto.Builder ofType(String type) {
        FieldDescriptorProto.Builder field = FieldDescriptorProto.newBuilder();
        return SCALAR.matcher(type).matches()
                ? field.setType(FieldDescriptorProto.Type.valueOf("TYPE_" + type.toUpperCase(Locale.ROOT)))
                : field.setTypeName(type);
    }

    private void fieldOptions(FieldDescriptorProto.Builder field) throws IOException {
        if (!tokens.accept("[")) {
            return;
        }
        do {
            String name = name();
            if (name.equals("default")) {
                field.setDefaultValue(defaultValue(tokens.until(",]"), field.getType()));
            } else {
                option(name, field.getOptionsBuilder());
            }
        } while (tokens.accept(","));
        tokens.expect("]");
    }

    private void enumeration(EnumDescriptorProto.Builder values) {
        values.setName(tokens.word());
        for (tokens.expect("{"); !tokens.accept("}"); tokens.expect(";")) {
            if (!tokens.peek().matches("option|reserved|;")) {
                values.addValueBuilder().setName(tokens.word()).setNumber(number());
            }
            tokens.until(";");
        }
    }

    /** Takes an option's name, and the sign after it. */
    private String name() {
        String name = String.join("", tokens.until("="));
        tokens.take();
        return name;
    }

    /** Takes an option's value, which is in Protobuf's text format. */
    private void option(String name, Message.Builder options) throws IOException {
        String value = String.join(" ", tokens.until(",];"));
        if (NEEDED_OPTION.matcher(name).matches()) {
            SchemaLimits.checkName(value);
            OPTIONS.merge(name.replace(".", "{") + ":" + value + (name.contains(".") ? "}" : ""), options);
        }
    }

    private int number() {
        tokens.expect("=");
        return Integer.decode(tokens.word());
    }

    /** Spells a default as a descriptor does. */
    private static String defaultValue(List<String> value, FieldDescriptorProto.Type type) {
        if (type == FieldDescriptorProto.Type.TYPE_STRING || type == FieldDescriptorProto.Type.TYPE_BYTES) {
            return type == FieldDescriptorProto.Type.TYPE_STRING
                    ? string(value).toStringUtf8()
                    : TextFormat.escapeBytes(string(value));
        }
        String word = SchemaLimits.checkName(string(value).toStringUtf8());
        if (!INTEGER.matcher(word).matches()) {
            return word.equals("-nan") ? "nan" : word;
        }
        int radix = word.matches("-?0[xX].*") ? 16 : word.matches("-?0.*") ? 8 : 10;
        return new BigInteger(word.replaceFirst("[xX]", ""), radix).toString();
    }

    /** Joins adjacent literals. One with an escape that protobuf-java does not know stays as it is written. */
    private static ByteString string(List<String> literals) {
        return ByteString.copyFrom(literals.stream().map(ProtoText::unquoted).toList());
    }

    private static ByteString unquoted(String literal) {
        try {
            return literal.startsWith("\"") || literal.startsWith("'")
                    ? TextFormat.unescapeBytes(literal.substring(1, literal.length() - 1))
                    : ByteString.copyFromUtf8(literal);
        } catch (TextFormat.InvalidEscapeSequenceException e) {
            return ByteString.copyFromUtf8(literal);
        }
    }
}
