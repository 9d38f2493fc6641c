export { getPosition, getTimes } from 'suncalc';
