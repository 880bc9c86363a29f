import { table, tbody, td, th, tr } from 'caribou/html';

export function ledger({ rows }) {
  table({ class: 'ledger' }, () => {
    tbody(() => {
      for (const row of rows) {
        tr(() => {
          th({ scope: 'row' }, row.year);
          for (const value of row.values) td(value);
        });
      }
    });
  });
}

function entryRow(entry) {
  tr(() => {
    td(entry.id);
    td(entry.name);
  });
}

export function entries({ entries }) {
  table(() => {
    tbody(() => {
      for (const entry of entries) entryRow(entry);
    });
  });
}
