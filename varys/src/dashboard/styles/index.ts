import charts from './charts.css';
import frame from './frame.css';
import hosts from './hosts.css';
import tables from './tables.css';

export const STYLE_SHEET: string = frame + hosts + tables + charts;
