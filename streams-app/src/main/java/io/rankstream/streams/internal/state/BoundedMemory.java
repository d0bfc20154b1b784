package io.rankstream.streams.internal.state;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Gives all of a process's stores 256 MiB off the heap between them, where Streams would give each about 100. */
public final class BoundedMemory implements RocksDBConfigSetter {
    private static final long TOTAL_BYTES = 256L << 20;

    /** Made on first use, by when Streams has loaded RocksDB's library. */
    private static final class Shared {
        static final Cache CACHE = new LRUCache(TOTAL_BYTES);
        static final WriteBufferManager WRITES = new WriteBufferManager(TOTAL_BYTES / 2, CACHE);

        private Shared() {}
    }

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        tables.setBlockCache(Shared.CACHE).setCacheIndexAndFilterBlocks(true).setBlockSize(16 << 10);
        options.setTableFormatConfig(tables);
        options.setWriteBufferManager(Shared.WRITES);
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String storeName, Options options) {
        // The cache outlives any one store.
    }
}
