#include "cli/lab/report.h"

#include "cli/lab/charts.h"
#include "cli/lab/escape.h"
#include "cli/lab/hot_spots.h"
#include "cli/lab/listing.h"
#include "cli/version.h"
#include "prts/stats.h"

#include <inttypes.h>

/* The colours of the charts differ in lightness as well as hue. */
static const char STYLE[] =
    ":root{color-scheme:light dark;--ink:#1c2330;--faint:#5d6778;--rule:#dde1e8;--paper:#fff;"
    "--blue:#2468b4;--orange:#d9640a;--yellow:#f2cf5b;--heat:#f8b98a;--held:#b4d0ef;--hot:#fff4ea}"
    "\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e3e7ee;--faint:#9aa4b5;--rule:#343b48;"
    "--paper:#14181f;--blue:#5b9fe8;--orange:#f08a3c;--heat:#8a4515;--held:#27496f;--hot:#2a2018}}"
    "\n"
    "body{font:14px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:1200px;margin:0 auto;padding:16px 24px 48px}\n"
    "h1{font-size:22px;margin:0;overflow-wrap:anywhere}h3{font-size:14px;margin:12px 0 4px}\n"
    "h2{font-size:16px;margin:18px 0 6px;padding-bottom:3px;border-bottom:1px solid var(--rule)}\n"
    "p{margin:4px 0;color:var(--faint)}\n"
    ".pair{display:flex;flex-wrap:wrap;gap:8px 24px}.pair>:first-child{flex:0 1 400px}"
    ".pair>:last-child{flex:1 1 560px;min-width:0}.scrolls{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:1px 8px;white-space:nowrap}th{color:var(--faint);font-weight:500}\n"
    ".r{text-align:right}.l{text-align:left}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 14px;margin:10px 8px}"
    "dt{color:var(--faint)}dd{margin:0}\n"
    "svg{display:block;width:100%}text{font-size:12px;fill:var(--faint)}\n"
    ".grid{stroke:var(--rule)}.ideal,.predicted,.measured{stroke-width:2;fill:none}\n"
    ".ideal{stroke:var(--faint);stroke-width:1}.measured{stroke:var(--blue)}"
    ".measured circle{fill:var(--blue)}.measured .hollow{fill:var(--paper)}\n"
    ".predicted{stroke:var(--orange)}.predicted path{stroke-dasharray:6 4}"
    ".predicted circle{fill:var(--orange)}\n"
    ".reducing{fill:var(--blue)}.waiting{fill:var(--yellow)}.collecting{fill:var(--orange)}"
    ".held{fill:var(--held);stroke:var(--blue);stroke-width:.7}\n"
    "i{display:inline-block;width:10px;height:10px;margin:0 5px 0 12px;box-sizing:border-box}\n"
    ".source{width:100%}.source td:last-child{width:100%}.source code{white-space:pre;"
    "font:13px ui-monospace,monospace}\n"
    ".hot{background:var(--hot)}.number{color:var(--faint);user-select:none}\n"
    ".site{background:var(--blue);color:var(--paper);border-radius:8px;padding:0 8px;"
    "font-size:12px}.unused{background:var(--rule);color:var(--ink)}\n";

static void write_command(FILE *out, const Options *options) {
    if (options->expression != NULL) {
        escape_html(out, options->expression);
        return;
    }
    for (int i = 0; i < options->runtime.argument_count; i++) {
        fputs(i > 0 ? " " : "", out);
        escape_html(out, options->runtime.arguments[i]);
    }
}

static void write_head(FILE *out, const Options *options) {
    fputs("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
          "<meta name=viewport content='width=device-width,initial-scale=1'>\n"
          "<meta http-equiv=Content-Security-Policy "
          "content=\"default-src 'none';style-src 'unsafe-inline'\">\n<title>prun: ",
          out);
    write_command(out, options);
    fprintf(out, "</title>\n<style>\n%s</style>\n<h1>", STYLE);
    write_command(out, options);
    fputs("</h1>\n", out);
}

static void write_key(FILE *out, const char *style, const char *meaning) {
    fprintf(out, "<i style='%s'></i>%s", style, meaning);
}

static void write_sweep(FILE *out, Arena *arena, const Sweep *sweep) {
    fputs("<h2>Speed-up by threads</h2>\n<div class=pair><div>\n", out);
    charts_speedup(out, arena, sweep);
    fputs("<p>", out);
    write_key(out, "background:var(--blue);border-radius:50%", "measured");
    write_key(out, "border:2px solid var(--blue);border-radius:50%", "oversubscribed");
    write_key(out, "background:var(--orange);border-radius:50%", "predicted");
    write_key(out, "border-top:1px solid;height:5px", "ideal");
    fputs("</p></div><div>\n", out);
    Sheet sheet = sweep_sheet(arena, sweep);
    sheet_print_html(out, &sheet);
    Findings findings = sweep_findings(arena, sweep);
    fputs("<dl>", out);
    VECTOR_EACH (finding, findings) {
        fprintf(out, "<dt>%s<dd>", finding->subject);
        escape_html(out, finding->text);
        fputc('\n', out);
    }
    fputs("</dl></div></div>\n", out);
}

static void write_workers(FILE *out, Arena *arena, const Runtime *runtime,
                          const RuntimeStats *run) {
    const TaskCounts *counts = &run->total.counts;
    fprintf(out,
            "<h2>Workers</h2>\n<p>One run on %u thread%s: %s, %" PRIu64 " task%s, %" PRIu64
            " stolen, %" PRIu64 " blocks.%s",
            run->threads, run->threads == 1 ? "" : "s", sheet_time(arena, run->wall_seconds),
            counts->tasks_started, counts->tasks_started == 1 ? "" : "s", counts->sparks_stolen,
            counts->blackhole_blocks, run->failed ? " It failed, or was interrupted." : "");
    write_key(out, "background:var(--blue)", "reducing");
    write_key(out, "background:var(--yellow)", "waiting at the barrier");
    write_key(out, "background:var(--orange)", "collecting");
    write_key(out, "border:1px solid var(--faint)", "idle");
    fputs("</p>\n", out);
    charts_workers(out, arena, lab_timeline(runtime), run->wall_seconds);
}

static void write_heap(FILE *out, Arena *arena, const Runtime *runtime, const RuntimeStats *run) {
    fprintf(
        out,
        "<h2>Heap</h2>\n<p>Held outside the nurseries after each collection. %.1f MiB allocated; "
        "%" PRIu64 " minor and %" PRIu64 " major collections took %s, the longest %s.</p>\n",
        (double)run->heap.allocated_bytes / (1 << 20), run->heap.minor_collections,
        run->heap.major_collections, sheet_time(arena, run->gc_seconds),
        sheet_time(arena, run->heap.max_pause_seconds));
    charts_heap(out, arena, lab_timeline(runtime), run->wall_seconds);
}

static void write_sheet(FILE *out, const char *heading, Sheet sheet) {
    if (!sheet_is_empty(&sheet)) {
        fprintf(out, "<h2>%s</h2>\n", heading);
        sheet_print_html(out, &sheet);
    }
}

void report_write(FILE *out, const Subject *subject, const Summary *summary, const Sweep *sweep) {
    Arena *arena = arena_create();
    const Runtime *runtime = summary->runtime;
    RuntimeStats run = runtime_stats(runtime);
    write_head(out, subject->options);
    if (sweep != NULL) {
        write_sweep(out, arena, sweep);
    } else {
        fputs("<p>For speed-up curves, work and span, add <code>+scale 1,2,4,16</code>.</p>\n",
              out);
    }
    write_workers(out, arena, runtime, &run);
    write_heap(out, arena, runtime, &run);
    if (subject->sources->records.count > 0) {
        fputs("<h2>Source</h2>\n", out);
        listing_write(out, arena, runtime, subject->sources);
    }
    write_sheet(out, "Functions", hot_spots_functions(arena, runtime));
    write_sheet(out, "Spark sites", hot_spots_sites(arena, runtime));
    fprintf(out, "<p style='margin-top:24px'>prun %s</p>\n</html>\n", version_number);
    arena_destroy(arena);
}
