import charts from './charts.css';
import frame from './frame.css';
import hosts from './hosts.css';
import tables from './tables.css';

export const FRAME_STYLES: string = frame;
export const STYLE_SHEET: string = frame + hosts + tables + charts;
