// besselcert table J --orders 0:3 --x hard:0:100:200 --max-ulp 16 --measure envelope --format c -o j_table.h
// cc test_j.c -lm && ./a.out
#include <assert.h>

#include "j_table.h"

int main(void) {
  for (int i = 0; i < besselcert_table_count; ++i) {
    const struct besselcert_table_row row = besselcert_table_rows[i];
    const double result = jn((int)row.order, row.x);
    assert(row.low <= result && result <= row.high);
  }
}
