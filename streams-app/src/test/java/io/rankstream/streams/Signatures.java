package io.rankstream.streams;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a class promises to code outside its package, as lines of text that are the same on every JDK. */
final class Signatures {
    private static final int SEEN = Modifier.PUBLIC | Modifier.PROTECTED;
    private static final int PROMISED = SEEN | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    private Signatures() {}

    static boolean isVisible(Class<?> type) {
        return type == null || ((type.getModifiers() & SEEN) != 0 && isVisible(type.getEnclosingClass()));
    }

    /** The declaration, then each member in the order of their names. */
    static Stream<String> of(Class<?> type) {
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(group -> Arrays.stream(group)
                        .filter(member -> (member.getModifiers() & SEEN) != 0 && !member.isSynthetic())
                        .sorted(Comparator.comparing(Member::getName).thenComparing(Signatures::member)))
                .map(member -> "    " + shorten(member(member), type));
        return Stream.concat(Stream.of(kind(type) + " " + type.getName() + shorten(ancestry(type), type)), members);
    }

    private static String kind(Class<?> type) {
        if (type.isEnum() || type.isRecord()) {
            return type.isEnum() ? "enum" : "record";
        }
        String sealed = type.isSealed() ? "sealed " : "";
        return sealed + (type.isInterface() ? "interface" : modifiers(type.getModifiers()) + "class");
    }

    private static String ancestry(Class<?> type) {
        AnnotatedType parent = type.getAnnotatedSuperclass();
        boolean implied = parent == null || type.isEnum() || type.isRecord() || parent.getType() == Object.class;
        return list("<", type.getTypeParameters(), Signatures::variable, ">")
                + (implied ? "" : " extends " + parent)
                + list(" implements ", type.getAnnotatedInterfaces(), Objects::toString, "");
    }

    private static String member(Member member) {
        String start = modifiers(member.getModifiers());
        if (member instanceof Field field) {
            return start + field.getAnnotatedType() + " " + field.getName();
        }
        Executable code = (Executable) member;
        return start
                + list("<", code.getTypeParameters(), Signatures::variable, "> ")
                + (code instanceof Method ? code.getAnnotatedReturnType() + " " + code.getName() : "new")
                + "("
                + list("", code.getAnnotatedParameterTypes(), Objects::toString, "")
                        .replaceFirst("\\[]$", code.isVarArgs() ? "..." : "[]")
                + ")"
                + list(" throws ", code.getExceptionTypes(), Class::getName, "");
    }

    private static String variable(TypeVariable<?> variable) {
        return variable + list(" extends ", variable.getAnnotatedBounds(), Objects::toString, "");
    }

    private static String modifiers(int all) {
        return (Modifier.toString(all & PROMISED & ~Modifier.PUBLIC) + " ").stripLeading();
    }

    private static <T> String list(String before, T[] parts, Function<T, String> text, String after) {
        return parts.length == 0 ? "" : Arrays.stream(parts).map(text).collect(joining(", ", before, after));
    }

    private static String shorten(String text, Class<?> within) {
        return text.replace("@org.jspecify.annotations.Nullable()", "@Nullable")
                .replaceAll("\\b(java(\\.[a-z]+)+|\\Q" + within.getPackageName() + "\\E)\\.(?=[A-Z])", "");
    }
}
