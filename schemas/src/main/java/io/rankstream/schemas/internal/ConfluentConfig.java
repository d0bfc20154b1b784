package io.rankstream.schemas.internal;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;

/** The values of Confluent's keys, each of which may be given as text or as an object. */
record ConfluentConfig(Map<String, ?> values) {
    static final String CLIENT_PREFIX = "schema.registry.";

    /** A key's value as text, which is empty if the key is not set. A class is given by its name. */
    String text(String key) {
        Object value = values.get(key);
        if (value instanceof List<?> list) {
            return String.join(",", list.stream().map(String::valueOf).toList());
        }
        if (value instanceof Class<?> type) {
            return type.getName();
        }
        return value == null ? "" : (value instanceof Password secret ? secret.value() : value.toString()).strip();
    }

    boolean flag(String key, boolean otherwise) {
        return text(key).isEmpty() ? otherwise : (Boolean) ConfigDef.parseType(key, text(key), ConfigDef.Type.BOOLEAN);
    }

    int number(String key, int otherwise) {
        return text(key).isEmpty() ? otherwise : (Integer) ConfigDef.parseType(key, text(key), ConfigDef.Type.INT);
    }

    int count(String key, int otherwise) {
        int count = number(key, otherwise);
        if (count < 0) {
            throw new ConfigException(key, count, "it must not be negative");
        }
        return count;
    }

    /** Confluent takes the keys of its registry client, but not those of its serdes, with or without a prefix. */
    String clientKey(String key) {
        return values.containsKey(key) || !values.containsKey(CLIENT_PREFIX + key) ? key : CLIENT_PREFIX + key;
    }
}
