import alerts from './alerts.json';
import app from './app.json';
import catalogue from './catalogue.json';
import common from './common.json';
import credits from './credits.json';
import dispatch from './dispatch.json';
import ethereum from './ethereum.json';
import explorer from './explorer.json';
import inbox from './inbox.json';
import ledgers from './ledgers.json';
import library from './library.json';
import links from './links.json';
import linksScreen from './links-screen.json';
import localsend from './localsend.json';
import nearby from './nearby.json';
import neighbour from './neighbour.json';
import nxt from './nxt.json';
import obyte from './obyte.json';
import otherApps from './other-apps.json';
import payments from './payments.json';
import peers from './peers.json';
import posts from './posts.json';
import requests from './requests.json';
import sharing from './sharing.json';
import stamps from './stamps.json';
import stops from './stops.json';
import storage from './storage.json';
import support from './support.json';
import system from './system.json';
import tstudio from './tstudio.json';
import vault from './vault.json';
import wallet from './wallet.json';

/** The source language. A code's first word names its file. */
export const english = {
  ...alerts,
  ...app,
  ...catalogue,
  ...common,
  ...credits,
  ...dispatch,
  ...ethereum,
  ...explorer,
  ...inbox,
  ...ledgers,
  ...library,
  ...links,
  ...linksScreen,
  ...localsend,
  ...nearby,
  ...neighbour,
  ...nxt,
  ...obyte,
  ...otherApps,
  ...payments,
  ...peers,
  ...posts,
  ...requests,
  ...sharing,
  ...stamps,
  ...stops,
  ...storage,
  ...support,
  ...system,
  ...tstudio,
  ...vault,
  ...wallet,
};
