package io.rankstream.streams.internal.state;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Gives all of a process's stores 256 MiB off the heap between them, where Streams would give each about 100. The ledgers have
 * most of that to themselves, since they are read at random. Counts are seldom read again, and would fill a cache to no purpose.
 */
public final class BoundedMemory implements RocksDBConfigSetter {
    /** A cache that write buffers are charged to. The budgets are made on first use, by when Streams has loaded RocksDB. */
    private record Budget(Cache cache, WriteBufferManager writes) {
        static final Budget LEDGERS = ofMebibytes(160, 80);
        static final Budget OTHERS = ofMebibytes(96, 64);

        static Budget ofMebibytes(long total, long forWrites) {
            // One shard, since a large file's index or filter is read again at every look-up if it is too large for its
            // shard.
            Cache cache = new LRUCache(total << 20, 0);
            return new Budget(cache, new WriteBufferManager(forWrites << 20, cache));
        }
    }

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        Budget budget = storeName.equals(StoreNames.LEDGER) ? Budget.LEDGERS : Budget.OTHERS;
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        tables.setBlockCache(budget.cache()).setCacheIndexAndFilterBlocks(true).setBlockSize(16 << 10);
        options.setTableFormatConfig(tables);
        options.setWriteBufferManager(budget.writes());
        // A store is charged a whole block at its first write, and most stores hold only a few bytes.
        options.setArenaBlockSize(256 << 10);
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String storeName, Options options) {
        // The cache outlives any one store.
    }
}
